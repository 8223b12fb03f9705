"""Puts the design basis report together, and writes it as a Word file."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from export.drawing.page import Progress
from export.report import outcomes, plant, rules
from export.report.parts import Part, Prompt, ReportTable, SectionTitle
from export.report.subject import ReportSubject
from export.sets.approval import approval_text, checker_of
from export.sheets.braking.notes import illustrative_notes
from export.writers.word import docx_bytes, is_as_written
from model.analyze import analyze
from model.design import Design
from model.errors import InputError
from model.phases import whole_job
from model.storage import atomic
from model.storage.file import refuse_design_as_output

SUFFIX = ".docx"
_TITLE = "Design Basis Report"
_PURPOSE = Prompt("State the reason for the project, and its benefits to operations.")
_ALTERNATIVES = Prompt("Describe each alternative that was considered, and why it was not chosen.")
_SECTIONS: dict[str, Callable[[ReportSubject], Iterable[Part]]] = {
    "Purpose": lambda subject: [_PURPOSE],
    "Alternatives": lambda subject: [_ALTERNATIVES],
    "Limits": plant.limits,
    "Existing and proposed plant": plant.plant,
    "Phases": plant.phases,
    "Standards": rules.standards,
    "Speeds": rules.speeds,
    "Braking assumptions": rules.braking,
    "Unconfirmed figures": rules.unconfirmed,
    "Headways": outcomes.headways,
    "Code lines": plant.code_lines,
    "Long-lead items": plant.long_lead_items,
    "Open findings": outcomes.findings,
}


def write_report(design: Design, path: Path, progress: Progress | None = None) -> list[str]:
    """Write the report of the whole job, and return any warnings.

    An earlier report that someone has written in is kept as a backup.
    """
    refuse_design_as_output(path)
    if path.suffix.lower() != SUFFIX:
        raise InputError(f"{path}: the report is a Word file. End the name in {SUFFIX}.")
    subject = ReportSubject(analyze(whole_job(design)))
    line, status = design.line, "" if checker_of(subject.proposed) else "PRELIMINARY"
    header = " | ".join(filter(None, (_TITLE, line.railroad, line.job_no, line.date, status)))
    data = docx_bytes(_parts(subject, progress), _TITLE, header, line.designer)
    refuse_design_as_output(path)  # again, as one may have been saved there meanwhile
    kept = atomic.write_files({path: data}, keep=lambda old: not is_as_written(old))
    return atomic.kept_notices(kept)


def _parts(subject: ReportSubject, progress: Progress | None) -> Iterator[Part]:
    line = subject.design.line
    facts = (
        ("Railroad", line.railroad),
        ("Subdivision", line.subdivision),
        ("Job number", line.job_no),
        ("Description", line.description),
        ("Date", line.date),
        ("Designer", line.designer),
        ("Status", approval_text(subject.proposed)),
    )
    yield SectionTitle(_TITLE, 0)
    yield ReportTable((), [fact for fact in facts if fact[1]])
    yield (
        "This report goes with the 35% design submittal. Wayside derived it from the design, and "
        "its results need a qualified checker. The highlighted passages are for the engineer to "
        "write."
    )
    if illustrative_notes(subject.standards):
        yield (
            "Some braking figures are illustrative, not the railroad's own. The aspects, margins "
            "and headways that rest on them may change once they are replaced."
        )
    for number, (title, section) in enumerate(_SECTIONS.items(), 1):
        yield SectionTitle(f"{number}. {title}")
        for part in section(subject):
            if progress:
                progress(number - 1, len(_SECTIONS), title)
            yield part
