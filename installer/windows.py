"""Wraps the program in an NSIS installer, which needs no administrator."""

import io
import os
import shutil
import subprocess
from pathlib import Path

from installer.system_packages import say

_SCRIPT = Path(__file__).parent / "files" / "wayside.nsi"


def build_setup(program: Path, version: str, folder: Path) -> Path | None:
    """Build the installer in `folder` and return its path, or None if there is no makensis."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if makensis is None:
        say("There is no makensis here, so no installer was made. Install NSIS 3.")
        return None
    setup = folder / f"wayside-{version}-setup.exe"
    defines = {"VERSION": version, "PROGRAM": program, "OUTPUT": setup}
    subprocess.check_call([makensis, "-V2", *(f"-D{k}={v}" for k, v in defines.items()), _SCRIPT])
    return setup


def write_icon(svg: Path, ico: Path) -> None:
    """Convert an SVG to a Windows icon."""
    from PIL import Image
    from PySide6.QtCore import QBuffer, QSize
    from PySide6.QtGui import QImageReader, QImageWriter

    reader = QImageReader(str(svg))
    reader.setScaledSize(QSize(256, 256))
    png = QBuffer()
    QImageWriter(png, b"png").write(reader.read())
    Image.open(io.BytesIO(png.data().data())).save(ico)
