"""How the sheets name a phase."""

from model.design import Design
from model.phases import EXISTING, phase_title, phases_of


def phase_heading(design: Design, name: str) -> str:
    """Return `PHASE 2, 2027-03-06: Respace the signals`."""
    phase = next((phase for phase in phases_of(design) if phase.name == name), None)
    title = "EXISTING" if name == EXISTING else phase_title(name).upper()
    if phase is None:
        return title
    return ": ".join(
        filter(None, (", ".join(filter(None, (title, phase.date))), phase.description))
    )
