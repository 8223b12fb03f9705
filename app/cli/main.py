"""The `wayside` command."""

import atexit
import errno
import gc
import io
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from app.cli.command_modules import COMMANDS
from model.errors import InputError

EXIT_BAD_INPUT = 2
EXIT_DEFECT = 70
_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and turn each kind of failure into its message and exit status."""
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    # An analysis is a great many small objects with no cycles: collecting often gains nothing,
    # and nor does the collection that Python makes as it exits.
    gc.set_threshold(1_000_000, 2, 2)
    atexit.register(gc.freeze)
    _prepare_streams()
    try:
        _run(sys.argv[1:] if arguments is None else arguments)
    except InputError as error:
        for problem in error.problems:
            _complain(problem)
        sys.exit(EXIT_BAD_INPUT)
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            _complain(f"The output cannot be written ({error.strerror}). Make room on the disk.")
            sys.stdout = io.StringIO()  # or Python would fail again as it flushes the rest
            sys.exit(EXIT_BAD_INPUT)
        if _is_closed_pipe(error):
            sys.stdout = io.StringIO()
            sys.exit(1)  # in silence, as click does on other systems
        if os.environ.get("WAYSIDE_DEBUG"):
            raise
        _complain(
            f"Wayside failed through a fault of its own ({error!r}). "
            "Set WAYSIDE_DEBUG=1 and run the command again for the details to report."
        )
        sys.exit(EXIT_DEFECT)


def _run(words: list[str]) -> None:
    """Open the editor for no word or a lone file name, and otherwise run the command."""
    if len(words) <= 1 and all(map(_names_a_file, words)):
        from app.editor import run_editor  # as from the desktop, where click would only delay it

        sys.exit(run_editor(Path(words[0]) if words else None))
    from app.cli.group import wayside

    wayside.main(["edit", *words] if _names_a_file(words[0]) else words, prog_name="wayside")


def _names_a_file(word: str) -> bool:
    if word in COMMANDS or word.startswith("-"):
        return False
    return Path(word).suffix != "" or os.path.lexists(word)


def _is_closed_pipe(error: Exception) -> bool:
    """Return whether the reader of standard output has gone, which Windows reports as EINVAL."""
    if os.name != "nt" or not isinstance(error, OSError) or error.errno != errno.EINVAL:
        return False
    with suppress(OSError):
        return error.filename is None and stat.S_ISFIFO(os.fstat(1).st_mode)
    return False


def _complain(problem: str) -> None:
    import click

    click.echo(f"Error: {problem}", err=True)


def _prepare_streams() -> None:
    """Write UTF-8 to pipes and files, and replace the characters that a console lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
