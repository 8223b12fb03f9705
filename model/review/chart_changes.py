"""What differs between the charts and the lamp-out schemes of two designs."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.analysis.results import ChartLine, LampOut
from model.design import Id
from model.review.changes import ChartChange, LampOutChange, before_and_after, kind_of_change
from model.review.matching import Matching


class _ChartFacts(NamedTuple):
    """The compared parts of a chart line. Distances and names are not, as moves alter them."""

    next_aspect: str
    lamps: str
    code: str
    code_sent: str
    speed: str
    repeated: bool
    overridden: bool
    end: Id
    cause: Id


def chart_changes(old: Analysis, new: Analysis, matching: Matching) -> Iterator[ChartChange]:
    """Yield a change for each signal, route and aspect whose chart lines differ."""
    old_rows, new_rows = _rows(old, matching.new_id), _rows(new, str)
    for key in {**new_rows, **old_rows}:
        was, now = old_rows.get(key, {}), new_rows.get(key, {})
        if was.keys() == now.keys():
            continue
        line = next(iter((now or was).values()))
        label = (new if now else old).design.label(line.signal)
        route = f" on route {line.route.name}" if line.route else ""
        yield ChartChange(
            part="chart",
            kind=kind_of_change(was, now),
            label=f"signal {label}",
            detail=f"{line.aspect.name}{route}: {_row_difference(was, now)}",
            position=line.signal.position,
            old=tuple(was.values()),
            new=tuple(now.values()),
        )


def lamp_out_changes(old: Analysis, new: Analysis, matching: Matching) -> Iterator[LampOutChange]:
    """Yield a change for each lamp-out row that differs."""
    old_rows, new_rows = _lamp_out_rows(old, matching.new_id), _lamp_out_rows(new, str)
    for key in {**new_rows, **old_rows}:
        was, now = old_rows.get(key), new_rows.get(key)
        row = now or was
        assert row is not None
        result = _lamp_out_difference(was, now) if was and now else _result(row)
        if not result:
            continue
        yield LampOutChange(
            part="lamp-out",
            kind=kind_of_change(was, now),
            label=f"signal {(new if now else old).design.label(row.signal)}",
            detail=f"{row.lamps} with unit {row.unit} out: {result}",
            position=row.signal.position,
            old=was,
            new=now,
        )


def _rows(
    analysis: Analysis, new_id: Callable[[Id], Id]
) -> dict[Hashable, dict[_ChartFacts, ChartLine]]:
    """Return the chart's lines by signal, route and aspect, in the new design's ids."""
    rows: dict[Hashable, dict[_ChartFacts, ChartLine]] = defaultdict(dict)
    for line in analysis.chart:
        route = line.route
        turnouts = frozenset(map(new_id, route.reversed_turnouts)) if route else None
        facts = _ChartFacts(
            next_aspect=line.next_aspect.name if line.next_aspect else "",
            lamps=line.lamps,
            code=line.code,
            code_sent=line.code_sent,
            speed=route.speed if route else "",
            repeated=line.repeated,
            overridden=line.override is not None,
            end=new_id(route.end.id) if route else "",
            cause=new_id(line.cause.id) if line.cause else "",
        )
        rows[new_id(line.signal.id), turnouts, line.aspect.name][facts] = line
    return rows


_FACT_TEXTS: dict[str, Callable[[ChartLine], str]] = {
    "next_aspect": lambda line: line.next_aspect.name if line.next_aspect else "",
    "lamps": lambda line: line.lamps,
    "code": lambda line: line.code,
    "code_sent": lambda line: line.code_sent,
    "speed": lambda line: line.route.speed if line.route else "",
    "end": lambda line: line.route.end.label if line.route else "",
    "cause": lambda line: line.cause.label if line.cause else "",
}
_FLAGS = ("repeated", "overridden")
_WORDS = {"next_aspect": "next aspect", "end": "next signal", "code_sent": "code sent"}


def _row_difference(was: dict[_ChartFacts, ChartLine], now: dict[_ChartFacts, ChartLine]) -> str:
    """Return in words how the lines of one signal, route and aspect differ."""

    def texts(row: dict[_ChartFacts, ChartLine], name: str) -> list[str]:
        return list(dict.fromkeys(_FACT_TEXTS[name](line) or "none" for line in row.values()))

    if not (was and now):
        lamps, ahead = (" or ".join(texts(was or now, n)) for n in ("lamps", "next_aspect"))
        return lamps if ahead == "none" else f"{lamps}, next aspect {ahead}"
    differences = []
    for name in _ChartFacts._fields:
        before, after = ({getattr(facts, name) for facts in row} for row in (was, now))
        if name in _FLAGS and any(before) != any(after):
            differences.append(f"{'now' if any(after) else 'no longer'} {name}")
        elif name not in _FLAGS and before != after:
            words = before_and_after(texts(was, name), texts(now, name))
            differences.append(f"{_WORDS.get(name, name)} {words}")
    return "; ".join(differences) or "its codes and causes go with other aspects ahead"


def _lamp_out_rows(analysis: Analysis, new_id: Callable[[Id], Id]) -> dict[Hashable, LampOut]:
    return {
        (new_id(signal), row.lamps, row.unit): row
        for signal, rows in analysis.lamp_out.items()
        for row in rows
    }


def _lamp_out_difference(was: LampOut, now: LampOut) -> str:
    """Return in words how the printed parts of the row differ, or "" if they do not."""

    def printed(row: LampOut) -> tuple[str, ...]:
        return _result(row), row.aspect.name, row.rear_aspect.name if row.rear_aspect else "none"

    parts = zip(("", "aspect ", "in the rear "), printed(was), printed(now), strict=True)
    return "; ".join(f"{what}{old}, now {new}" for what, old, new in parts if old != new)


def _result(row: LampOut) -> str:
    """Return in words what the lamp-out row shows, reads as and sends."""
    code = f", code {row.code}" if row.code else ""
    return f"{row.shows} ({row.reads_as.name}{code})"
