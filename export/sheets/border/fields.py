"""What a border's attributes can show."""

import re
from collections.abc import Iterable

from export.drawing.artwork import unpack
from export.sheets.frame.facts import SetFacts, SheetFacts
from model.design.sheet_set import Border

# Each field, what it is called, and the tags that are taken to mean it.
_FIELDS = {
    "railroad": ("Railroad", r"RAILROAD|RAILWAY|CLIENT|CUSTOMER|OWNER|AGENCY"),
    "subdivision": ("Subdivision", r"SUBDIVISION|SUBDIV|SUB|LINE|LOCATION"),
    "title": ("Sheet title", r"(SHEET|DWG|DRAWING)?(TITLE|NAME)1?|ASSEMBLY"),
    "limits": ("Milepost limits", r"LIMITS|MILEPOSTS?|MP|TITLE2"),
    "number": ("Drawing number", r"(DWG|DRAWING|DRG)(NO|NUM|NUMBER)?"),
    "sheet": ("Sheet n of m", r"SHEET|SHT|PAGE"),
    "sheet_no": ("Sheet number", r"(SHEET|SHT|PAGE)(NO|NUM|NUMBER)"),
    "sheet_count": ("Number of sheets", r"SHEETS|OF|TOTAL(SHEETS)?|SHEETCOUNT"),
    "scale": ("Scale", r"SCALE"),
    "stage": ("Stage", r"STAGE|STATUS|SUBMITTAL|PHASE"),
    "revision": ("Latest revision", r"REV(ISION)?(NO)?"),
    "job_no": ("Job number", r"(JOB|PROJECT|PROJ|CONTRACT)(NO|NUM|NUMBER)|JOB"),
    "description": ("Job description", r"DESC(RIPTION)?|PROJECT(NAME|TITLE)?"),
    "date": ("Date", r"(ISSUE)?DATE"),
    "designer": ("Designer", r"(DRAWN|DESIGNED|DRN|DES)(BY)?|DESIGNER"),
    "checker": ("Checker", r"(CHECKED|CHK|CHKD)(BY)?|CHECKER"),
}
FIELDS: dict[str, str] = {field: name for field, (name, _) in _FIELDS.items()}


def attribute_tags(border: Border) -> list[str]:
    """Return the tags of a border's attributes."""
    return [blank.tag for blank in unpack(border.drawing).blanks]


def guess_fields(tags: Iterable[str]) -> dict[str, str]:
    """Return our field for each tag whose name plainly means one."""
    guessed: dict[str, str] = {}
    for tag in tags:
        word = re.sub(r"[^A-Z0-9]", "", tag.upper().replace("#", "NO"))
        for field, (_, pattern) in _FIELDS.items():
            if field not in guessed.values() and re.fullmatch(pattern, word):
                guessed[tag] = field
                break
    return guessed


def field_values(facts: SetFacts, sheet: SheetFacts) -> dict[str, str]:
    """Return what each field says on one sheet."""
    note, (place, count) = facts.job_note, sheet.place
    return {
        "railroad": facts.railroad.upper(),
        "subdivision": facts.subdivision.upper(),
        "title": sheet.title.upper(),
        "limits": sheet.limits,
        "number": sheet.number,
        "sheet": f"{place} OF {count}",
        "sheet_no": str(place),
        "sheet_count": str(count),
        "scale": sheet.scale,
        "stage": facts.stage.upper(),
        "revision": facts.revisions[-1].mark if facts.revisions else "",
        "job_no": note.job_no,
        "description": note.description,
        "date": note.date,
        "designer": note.designer,
        "checker": note.checker,
    }
