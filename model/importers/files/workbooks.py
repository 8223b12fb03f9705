"""Reads XLSX, XLS and OpenDocument workbooks as grids of text."""

from pathlib import Path
from warnings import catch_warnings
from zipfile import ZipFile

from model.errors import InputError
from model.importers.files.grid import Grid, check_limits
from model.importers.files.worksheet import Worksheet
from model.storage.limits import MAX_WORKBOOK_BYTES, MEGABYTE, check_size, unreadable

ZIP_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

_MOST_PARTS = 2_000


def read_workbook(path: Path) -> list[Grid]:
    """Return every worksheet that has anything in it, the hidden ones last."""
    check_size(path, MAX_WORKBOOK_BYTES)
    try:
        with catch_warnings(action="ignore"):
            sheets = [sheet for sheet in _worksheets(path) if any(map(any, sheet.rows))]
        check_limits(str(path), 0, 0, sum(len(s.rows) * max(map(len, s.rows)) for s in sheets))
        sheets.sort(key=lambda sheet: sheet.is_hidden)
        shown = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
        return [s.as_grid(path, is_only=len(shown) == 1 and s is shown[0]) for s in sheets]
    except InputError:
        raise
    except PermissionError as error:
        raise unreadable(path, error) from error
    except Exception as error:  # the libraries raise all kinds on a damaged file
        raise InputError(
            f"{path}: the workbook is damaged, cut off or not XLSX, XLS or ODS ({error!s:.100}). "
            "Open it in Excel and save it again."
        ) from error


def _worksheets(path: Path) -> list[Worksheet]:
    """Return the worksheets, choosing the reader by the file's content.

    Each reader's library is slow to import, so it is loaded only when needed.
    """
    with path.open("rb") as stream:
        if stream.read(len(XLS_SIGNATURE)) == XLS_SIGNATURE:
            from model.importers.files.xls import read_xls

            return read_xls(path)
        archive = ZipFile(stream)
        _check_unpacked_size(archive, path)
        if "xl/workbook.bin" in archive.namelist():
            raise InputError(f"{path}: this is a binary (.xlsb) workbook. Save it as .xlsx.")
        if "content.xml" in archive.namelist():
            from model.importers.files.ods import read_ods

            return read_ods(archive, path)
        from model.importers.files.xlsx import read_xlsx

        return read_xlsx(archive, str(path))


def _check_unpacked_size(archive: ZipFile, path: Path) -> None:
    # zipfile stops at each part's declared size, so these figures can be trusted.
    parts = archive.infolist()
    if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > MAX_WORKBOOK_BYTES:
        raise InputError(
            f"{path}: the workbook unpacks to more than {MAX_WORKBOOK_BYTES // MEGABYTE} MB or "
            f"{_MOST_PARTS:,} parts, the limit. Save a copy with only the sheets that are needed."
        )
