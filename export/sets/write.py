"""Writing a set: every file is made in full before any replaces an old one."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from export.drawing.font import missing_characters
from export.drawing.geometry import texts_of
from export.drawing.page import Page, Progress
from export.drawing.primitives import Insert, Text
from export.markup.annotations import has_comments
from export.sets.approval import approval_text
from export.sets.build import DrawingSet
from export.sets.drafted import drafting_warnings
from export.sets.drawing_numbers import lost_choices
from export.sheets.border.reader import border_warnings
from export.writers.dxf import dxf_files, is_as_written
from export.writers.dxf_names import file_stem
from export.writers.pdf import pdf_bytes
from model.design import Design
from model.design.sheet_set import Stage
from model.errors import InputError
from model.review.waivers import open_findings
from model.storage.atomic import kept_notices, write_files
from model.storage.file import refuse_design_as_output
from model.wording import counted


def default_pdf(design_path: Path, stage: Stage, revision: str = "", phase: str = "") -> Path:
    """Return the path for a set's PDF: beside the design, named for the stage and revision."""
    return design_path.with_name(f"{_stem(design_path, phase)}-{stage}{_revised(revision)}.pdf")


def default_transmittal(
    design_path: Path, pdf: Path | None, revision: str, phase: str = ""
) -> Path:
    """Return the path for a set's letter: beside its PDF, or else beside the design."""
    name = f"{_stem(design_path, phase)}-transmittal{_revised(revision)}.pdf"
    return (pdf or design_path).parent / name


def _stem(design_path: Path, phase: str) -> str:
    return f"{design_path.stem}-phase-{file_stem(phase)}" if phase else design_path.stem


def _revised(revision: str) -> str:
    """Return what a revision adds to a file name."""
    return f"-rev-{file_stem(revision)}" if revision else ""


def check_targets(
    files: Iterable[Path | None], folder: Path | None = None, sources: Iterable[Path | None] = ()
) -> None:
    """Raise InputError if an output would overwrite a design, an input or another output."""
    seen = {os.path.realpath(path): "is read by this run" for path in sources if path}
    for path in filter(None, files):
        refuse_design_as_output(path)
        if why := seen.get(os.path.realpath(path)):
            raise InputError(f"{path}: this file {why}. Give the output another name.")
        seen[os.path.realpath(path)] = "is named for two outputs"
    with suppress(OSError):  # the writer says what is wrong with such a path
        if folder and (os.path.realpath(folder) in seen or folder.is_file()):
            raise InputError(f"{folder}: this is a file. Give a folder for the DXF sheets.")


def set_files(
    drawing_set: DrawingSet,
    *,
    pdf: Path | None = None,
    dxf: Path | None = None,
    progress: Progress | None = None,
) -> dict[Path, bytes]:
    """Return the contents of a set's PDF and DXF files by path. Nothing is written."""
    check_targets([pdf], dxf)
    choices, pages = drawing_set.inputs.choices, drawing_set.pages
    files: dict[Path, bytes] = {}
    if pdf:
        files[pdf] = pdf_bytes(pages, drawing_set.title, progress)
    if dxf:
        sheets = dxf_files(pages, choices.layer_names, choices.plain_attributes, progress)
        check_targets([pdf, *(dxf / name for name in sheets)])
        files |= {dxf / name: data for name, data in sheets.items()}
    return files


def write_outputs(
    files: Mapping[Path, bytes], as_read: Mapping[Path, str] | None = None
) -> list[str]:
    """Write the files, and return a warning for each old one that was kept.

    An old file is kept if it holds a drafter's changes or a checker's comments.
    """
    return kept_notices(write_files(files, as_read=as_read, keep=_holds_others_work))


def _holds_others_work(path: Path) -> bool:
    """Return whether this is a sheet that a drafter made or changed, or a PDF with comments."""
    if path.suffix.lower() == ".dxf":
        return not is_as_written(path.read_bytes())
    return path.suffix.lower() == ".pdf" and has_comments(path)


def write_set(
    drawing_set: DrawingSet,
    *,
    pdf: Path | None = None,
    dxf: Path | None = None,
    progress: Progress | None = None,
) -> list[str]:
    """Make and write the set's files. Return a warning for each old file that was kept."""
    return write_outputs(set_files(drawing_set, pdf=pdf, dxf=dxf, progress=progress))


def set_status(drawing_set: DrawingSet) -> list[str]:
    """Return sentences on the set's approval, open comments and mark-up."""
    inputs = drawing_set.inputs
    said = [approval_text(inputs.analysis)]
    if unclosed := sum(each.status != "closed" for each in inputs.analysis.design.review.comments):
        said.append(f"Comments not yet closed: {unclosed}.")
    if inputs.comparison is not None and not inputs.comparison:
        said.append("Nothing has changed since the earlier design, so nothing is marked.")
    return said


def set_warnings(drawing_set: DrawingSet, dxf: Path | None, written: Collection[Path]) -> list[str]:
    """Return each warning to read before the set is sent out."""
    inputs = drawing_set.inputs
    said = []
    if errors := sum(each.severity == "error" for each in open_findings(inputs.analysis)):
        said.append(f"Warning: the design has {counted(errors, 'unwaived error')}.")
    if inputs.choices.border:
        said += (f"Warning: {each}" for each in border_warnings(inputs.choices.border))
    every = [*drawing_set.sheets, *drawing_set.omitted]
    said += (f"Warning: {each}" for each in drafting_warnings(every, inputs.analysis.design))
    if any(path.suffix.lower() != ".dxf" for path in written):
        said += _unprintable(drawing_set.pages)
    if lost := lost_choices(inputs.choices, drawing_set.numbers):
        said.append(
            "Warning: sheets that you numbered or omitted are beyond the limits, or now break "
            f"elsewhere: {', '.join(lost)}."
        )
    said += _backdated(inputs.analysis.design)
    if dxf is None:
        return said
    if unused := sorted(set(inputs.choices.layer_names) - set(drawing_set.layer_names)):
        said.append(f"Warning: these mapped layers are not in this set: {', '.join(unused)}.")
    if stale := sorted(path.name for path in set(dxf.glob("*.dxf")) - set(written)):
        said.append(
            f"Warning: {dxf} also holds files that are not of this set: {_first_few(stale)}."
        )
    return said


def _unprintable(pages: Sequence[Page]) -> list[str]:
    """Return a warning that names the characters that the PDF's font lacks, and their sheets."""
    characters: set[str] = set()
    numbers, in_block = [], {}
    for page in pages:
        texts = [item.text for item in page.items if type(item) is Text]
        for insert in [item for item in page.items if type(item) is Insert]:
            if insert.block.name not in in_block:
                in_block[insert.block.name] = "".join(texts_of(insert.block.items))
            texts += [in_block[insert.block.name], *(a.text.text for a in insert.attributes)]
        if found := missing_characters("".join(texts)):
            characters |= found
            numbers.append(page.number)
    if not characters:
        return []
    named = [f"{each} (U+{ord(each):04X})" for each in sorted(characters)]
    return [
        f"Warning: the PDF's font lacks {_first_few(named)}, so boxes print in their place on "
        f"{_first_few(numbers)}. Write those words with other characters."
    ]


def _first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if names[5:] else "")


def _backdated(design: Design) -> list[str]:
    """Return a warning if the last issue is dated before the one that it follows."""
    with suppress(ValueError):
        before, last = design.review.issues[-2:]
        if date.fromisoformat(last.date) < date.fromisoformat(before.date):
            return [
                f"Warning: revision {last.revision} is dated before revision {before.revision}."
            ]
    return []
