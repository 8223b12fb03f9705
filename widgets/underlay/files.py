"""Finds and reads an underlay's drawing."""

import os
from functools import lru_cache
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from model.storage.limits import check_size

if TYPE_CHECKING:
    from model.importers.underlay.dxf import Drawing


def locate(stored_path: str, design_path: Path | None) -> Path:
    """Return the drawing's stored path, or if it is gone a file of its name beside the design."""
    path = Path(stored_path.replace("\0", ""))
    if design_path is None:
        return path
    places = (design_path.parent / path, design_path.parent / PureWindowsPath(path).name)
    return next((place for place in places if os.path.isfile(place)), places[0])  # noqa: PTH113


def open_drawing(path: Path) -> "Drawing":
    """Return the drawing in a DXF file, reading it again only if the file has changed."""
    check_size(path, None)
    return _read(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=2)
def _read(path: Path, modified_ns: int) -> "Drawing":
    from model.importers.underlay.dxf import read_drawing

    return read_drawing(path)
