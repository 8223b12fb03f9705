"""Commands run in processes of their own, to be raced and killed."""

import io
import multiprocessing
import os
import sys
import time

from app.cli.main import main

KILLED = 9
# Forked from a server that has these loaded, a command starts in a few milliseconds.
_PRELOADED = [
    *(__name__, "app.cli.group", "filelock", "ezdxf", "pypdf", "reportlab.pdfgen.canvas"),
    *("model.analyze", "model.importers.importing", "model.placing.place"),
    *("export.sets.issuing", "export.sets.write", "export.markup.read_back"),
]
PROCESSES = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
if os.name != "nt":
    PROCESSES.set_forkserver_preload(_PRELOADED)


def start(folder, words, **accident):
    process = PROCESSES.Process(target=_run, args=(folder, words), kwargs=accident)
    process.start()
    return process


def status_of(process):
    process.join(120)
    return process.exitcode


def _run(folder, words, die_at=None, barrier=None, delay_s=0):
    """`die_at` is an audit event and how many of them may pass: no clean-up runs after it."""
    os.chdir(folder)
    sys.stdout = sys.stderr = io.StringIO()
    if die_at:
        name, passing = die_at[0], iter(range(die_at[1]))

        def die(event, arguments):
            if event == name and "wayside" in str(arguments[0]) and next(passing, None) is None:
                os._exit(KILLED)

        sys.addaudithook(die)
    if barrier:
        barrier.wait(120)
        time.sleep(delay_s)
    main(words)
