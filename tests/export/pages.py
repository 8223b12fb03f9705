"""Framed pages for tests of the frame and the writers."""

from export.sheets.frame.framing import JobNote, SetFacts, frame_sheets
from tests.railroad import Railroad

FACTS = SetFacts(
    railroad="Chemin de fer du Québec",
    subdivision="North",
    stage="65% submittal",
    job_note=JobNote("J-100", "New crossover", "2026-03-04", "AB", ""),
)


def framed(sheets, facts=FACTS, design=None):
    numbers = {sheet.key: f"SL-{n:03}" for n, sheet in enumerate(sheets, 1)}
    return frame_sheets(sheets, numbers, facts, design or Railroad().design)
