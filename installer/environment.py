"""Makes or reuses the Python environment in `.venv`."""

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

from installer.system_packages import offer_to_install, say


def prepare(root: Path, extra: str) -> Path:
    """Return the environment's Python, after installing Wayside and that extra if needed."""
    folder = root / ".venv"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not _succeeds(python, "-c", "import pip"):
        _create(folder)
    # The path is in the stamp because a checkout that has moved needs installing again.
    wanted = hashlib.sha256((root / "pyproject.toml").read_bytes() + bytes(root)).hexdigest()
    stamps = [folder / f"installed-{name}" for name in {"wayside", extra or "wayside"}]
    if not all(stamp.is_file() and stamp.read_text() == wanted for stamp in stamps):
        say(f"Installing Wayside in {folder}. The first time takes a minute or two.")
        install = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable")
        target = f".[{extra}]" if extra else "."
        if subprocess.call([python, *install, target], cwd=root, stdout=sys.stderr):
            sys.exit("pip could not install Wayside. Check the network, then run this again.")
        for stamp in stamps:
            stamp.write_text(wanted)
    return python


def _create(folder: Path) -> None:
    if importlib.util.find_spec("ensurepip") is None:
        # Debian and Ubuntu ship that part of Python apart.
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        offer_to_install("Python cannot make an environment without", {"apt-get": [package]})
    if (folder / "pyvenv.cfg").exists():
        shutil.rmtree(folder)
    if subprocess.call([sys.executable, "-m", "venv", folder], stdout=sys.stderr):
        sys.exit(f"Python could not make an environment in {folder}. Is the folder writable?")


def _succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False
