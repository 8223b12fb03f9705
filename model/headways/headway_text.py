"""Headways in words, for the table, the sheets and the panel alike."""

from collections.abc import Sequence

from model.design import Design, Service
from model.headways.headway import Ending, Headway, trains_per_hour, worst_of
from model.headways.trip import Trip
from model.units import from_feet

ENDINGS: dict[Ending, str] = {
    "signal": "",
    "reset": "The follower takes another track",
    "open": "At least: the control line runs off the drawing",
    "bumper": "At least: the train stays at the bumper",
    "unsignaled": "At least: no signal governs the track beyond",
}


def minutes_over(minutes: float, limit_min: float) -> str:
    """Return the minutes as text, with a third decimal if two would hide an excess."""
    return f"{minutes:.{3 if 0 < minutes - limit_min < 0.005 else 2}f}"


def summary(design: Design, service: Service, rows: Sequence[Headway]) -> str:
    """Return sentences on the rows' worst headway, the capacity, and how many are over."""
    worst = worst_of(rows)
    if worst is None:
        return "No signal here governs this service."
    least, most = ("", "") if worst.is_complete else ("at least ", "at most ")
    text = (
        f"Worst practical headway {least}{worst.practical_min:.2f} min, at "
        f"{design.label(worst.signal)}: {most}{trains_per_hour(worst):.1f} trains an hour."
    )
    if service.benchmark_min is not None:
        over = sum(row.exceeds(service.benchmark_min) for row in rows)
        text += f" Over the benchmark of {service.benchmark_min:g} min: {over} of {len(rows)}."
    if limited := [row for row in rows if row.permissive_s is not None]:
        slowest = max(limited, key=lambda row: row.permissive_s or 0)
        text += (
            f" Longest to a permissive aspect {slowest.permissive_s:.0f} s, against a limit of "
            f"{slowest.rules.permissive_limit_s:g} s."
        )
    return text


def details(design: Design, row: Headway) -> str:
    """Return sentences that show how one signal's headway adds up."""
    note = f" {ENDINGS[row.ending]}." if ENDINGS[row.ending] else ""
    return (
        f"{design.label(row.signal)} shows {row.aspect.name} once the train is past "
        f"{design.stationing.mp_text(row.clear_of)}. Base {row.base_s / 60:.2f} + delay "
        f"{row.delay_s / 60:.2f} + allowance {row.allowance_min:.2f} = "
        f"{row.practical_min:.2f} min.{note}"
    )


def describe(design: Design, trip: Trip) -> str:
    """Return the train, its way and its running time, in sentences."""
    service, train = trip.service, trip.train
    count = sum(trip.course.is_in_lap(from_feet(stop.feet)) for stop in trip.stops)
    stops = {0: "non-stop", 1: "one stop"}.get(count, f"{count} stops")
    way = f"{design.lines_by_number[service.line].compass(service.direction)} on {service.track}"
    way += f" of {design.line_title(service.line)}" if design.lines else ""
    way += ", round a closed loop" if trip.course.is_closed else ""
    cap = f", at most {service.max_mph:g} mph" if service.max_mph else ""
    return (
        f"{train.name} ({train.length_ft:,g} ft, {train.weight_tons:,g} tons, "
        f"{train.power_hp:,g} hp), {way}, {stops}{cap}. The follower is to see {service.aspect}. "
        f"Running time {trip.running_s / 60:.1f} min."
    )
