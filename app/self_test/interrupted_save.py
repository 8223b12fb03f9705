"""A second Wayside that dies with a save half done."""

import os
import subprocess
import sys
from pathlib import Path

from msgspec.structs import replace

import resources
from app.document import Document
from app.recovery import Autosave
from model.design import Design
from model.storage.file import load
from widgets.session import Session

DIED = 9


def last_edit(design: Design) -> Design:
    """Return the design with the edit that is made just before the save is interrupted."""
    return replace(design, line=replace(design.line, description="Edited just before the end"))


def recovery_folder(path: Path) -> Path:
    return path.parent / "interrupted"


def run_dying_copy(path: Path) -> int:
    """Run `edit_and_die` in another process, and return its exit status: DIED if all went well."""
    if getattr(sys, "frozen", False):
        program = [sys.executable]
    else:
        start = (
            "import sys; sys.path.insert(0, sys.argv.pop(1)); import app.cli.main as m; m.main()"
        )
        program = [sys.executable, "-c", start, str(resources.ROOT.parent)]
    command = [*program, "self-test", "--die-while-saving", str(path)]
    return subprocess.run(command, timeout=120, check=False).returncode


def edit_and_die(path: Path) -> None:
    """Edit the design, write a recovery copy, and end the process in the middle of a save."""
    from PySide6.QtCore import QCoreApplication

    application = QCoreApplication([])
    document = Document(session := Session(load(path), application))
    autosave = Autosave(document, recovery_folder(path))
    document.open(path)
    session.apply("Describe", last_edit(session.design))
    autosave.save_now()

    def die_at_the_last_step(event: str, arguments: object) -> None:
        if event == "os.rename":
            os._exit(DIED)  # no clean-up runs, as in a power cut

    sys.addaudithook(die_at_the_last_step)
    document.save(path)
    raise SystemExit(0)
