"""Sheet notes that warn of illustrative or unconfirmed braking figures."""

from collections.abc import Iterable

from model.analysis.results import BrakingCheck
from model.design import Design
from model.standards.standard import Standard


def notes_on_checks(design: Design, checks: Iterable[BrakingCheck]) -> list[str]:
    """Return the warnings for the curves and speeds that these braking checks use."""
    used = {
        (design.standard_at(check.signal.position).key, name)
        for check in checks
        for name in (check.train, check.target.speed)
    }
    curves = [c for each in design.standards for c in each.braking if (each.key, c.train) in used]
    speeds = [s for each in design.standards for s in each.speeds if (each.key, s.name) in used]
    doubted = {
        "BRAKING": [c.train for c in curves if c.unconfirmed and not c.illustrative],
        "SPEED": [speed.name for speed in speeds if speed.unconfirmed],
    }
    doubts = [
        f"{', '.join(dict.fromkeys(names)).upper()} {what}"
        for what, names in doubted.items()
        if names
    ]
    notes = _notes(curve.train for curve in curves if curve.illustrative)
    return [*notes, f"PARTLY UNCONFIRMED: {'; '.join(doubts)}."] if doubts else notes


def illustrative_notes(standards: Iterable[Standard]) -> list[str]:
    """Return a warning if any braking curve of these standards is illustrative."""
    return _notes(c.train for standard in standards for c in standard.braking if c.illustrative)


def _notes(trains: Iterable[str]) -> list[str]:
    names = list(dict.fromkeys(train.upper() for train in trains))
    if not names:
        return []
    curves, them = ("CURVES ARE", "THEM") if len(names) > 1 else ("CURVE IS", "IT")
    return [
        f"THE {' AND '.join(names)} BRAKING {curves} ILLUSTRATIVE, NOT THE RAILROAD'S OWN. "
        f"REPLACE {them} WITH THE RAILROAD'S FIGURES BEFORE THIS SHEET IS RELIED ON."
    ]
