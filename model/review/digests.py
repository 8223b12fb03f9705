"""Short fingerprints of a design and of its chart, which say whether either has changed."""

import hashlib
import json
from collections.abc import Iterable

from msgspec.structs import replace

from model.analysis.analysis import Analysis
from model.design import COLLECTIONS, Design
from model.design.review import Review
from model.design.sheet_set import SheetSet
from model.phase_analyses import phase_analyses
from model.phases import EXISTING, Phase, at_phase
from model.phases.work import PHASED
from model.record import plain_data


def digest_of(data: bytes) -> str:
    """Return the first 20 hexadecimal digits of the data's SHA-256."""
    return hashlib.sha256(data).hexdigest()[:20]


def design_digest(design: Design) -> str:
    """Return a digest of the objects, standards, title block, phases, waivers and prices.

    How the set is cut up and printed is left out, as are comments and the underlay. So is the
    order of objects, and any field at its default: users' files hold these digests, so a new
    field must not change them.
    """
    design = at_phase(design, EXISTING)
    covered = replace(
        design,
        staging=None,
        underlay=None,
        sheet_set=SheetSet(unit_prices=design.sheet_set.unit_prices),
        review=Review(waivers=design.review.waivers),
    )
    plain = plain_data(covered)
    assert isinstance(plain, dict)
    for name in (*COLLECTIONS.values(), "standards"):
        if name in plain:
            plain[name] = sorted(json.dumps(item, sort_keys=True) for item in plain[name])
    if design.staging:
        plain["phases"] = [_phase_data(phase) for phase in design.staging.steps]
    return digest_of(json.dumps(plain, sort_keys=True).encode())


def _phase_data(phase: Phase) -> object:
    """Return the phase as plain data for a digest, with its work in a fixed order."""
    built = sorted((PHASED[type(item)], json.dumps(plain_data(item))) for item in phase.built)
    changed = sorted(
        (key, name, json.dumps(plain_data(value)))
        for key, fields in phase.changed.items()
        for name, value in fields.items()
        if name != "pinned"
    )
    return phase.name, phase.date, phase.description, built, changed, sorted(phase.removed)


def chart_digest(analysis: Analysis) -> str:
    """Return a digest of the chart and the lamp-out rows. Approvals hold it: add nothing to it."""
    rows = {
        f"{line.signal.id}|{line.route and sorted(line.route.reversed_turnouts)}|{line.lamps}|"
        f"{line.aspect.name}|{line.next_aspect and line.next_aspect.name}|{line.code}"
        for line in analysis.chart
    }
    rows |= {
        f"{signal}|{row.lamps}|{row.unit}|{row.shows}|{row.code}"
        for signal, scheme in analysis.lamp_out.items()
        for row in scheme
    }
    return digest_of(json.dumps(sorted(rows)).encode())


def job_chart_digest(analysis: Analysis) -> str:
    """Return a digest of the chart of every phase in order. With no phases, it is the chart's."""
    digests = [chart_digest(each) for each in phase_analyses(analysis).values()]
    return digests[0] if len(digests) == 1 else digest_of(" ".join(digests).encode())


def rows_digest(rows: Iterable[object]) -> str:
    """Return a digest of a table's rows, in any order."""
    return digest_of("\n".join(sorted(json.dumps(plain_data(row)) for row in rows)).encode())
