"""Builds small railroads for tests, in feet. Trains that run east go toward increasing feet."""

from msgspec.structs import replace

from model.design import (
    ControlPoint,
    Device,
    Diamond,
    Grade,
    IdSource,
    Joint,
    Link,
    ReferenceLine,
    Shift,
    Signal,
    SpeedLimit,
    Track,
    Turnout,
    empty_design,
    put,
    with_standard,
)
from model.standards.library import built_in
from model.units import Direction, from_feet, line_origin, to_feet

EAST, WEST = Direction.INCREASING, Direction.DECREASING


def on_line(number, feet):
    """A place on a further line, as the feet that the methods below take."""
    return to_feet(line_origin(number)) + feet


class Railroad:
    """Tracks, signals and control points have their names as ids; a turnout's is `sw` + name."""

    def __init__(self, standard="caltrain"):
        self.design = empty_design(built_in(standard) if isinstance(standard, str) else standard)

    def add(self, kind, /, **fields):
        fields.setdefault("id", IdSource(self.design)(kind))
        self.design = put(self.design, kind(**fields))
        return self

    def span(self, kind, start_ft, end_ft, /, **fields):
        return self.add(kind, start=from_feet(start_ft), end=from_feet(end_ft), **fields)

    def point(self, kind, feet, /, **fields):
        return self.add(kind, position=from_feet(feet), **fields)

    def track(self, name, start_ft, end_ft, offset_ft=0, **fields):
        return self.span(Track, start_ft, end_ft, id=name, name=name, offset_ft=offset_ft, **fields)

    def signal(self, name, track, feet, direction=EAST, cp=None, **fields):
        fields.setdefault("kind", "absolute" if cp else "automatic")
        fields |= {"track": track, "direction": direction, "control_point": self._cp(cp)}
        return self.point(Signal, feet, id=name, name=name, **fields)

    def turnout(self, name, size, from_track, from_ft, to_track, to_ft, cp=None, **fields):
        return self.add(
            Turnout,
            id=f"sw{name}",
            name=name,
            size=size,
            from_track=from_track,
            from_position=from_feet(from_ft),
            to_track=to_track,
            to_position=from_feet(to_ft),
            control_point=self._cp(cp),
            **fields,
        )

    def line(self, name, number, **fields):
        if "standard" in fields:
            self.design = with_standard(self.design, built_in(fields["standard"]))
        return self.add(ReferenceLine, id=f"line-{name}", name=name, number=number, **fields)

    def link(self, from_track, from_ft, to_track, to_ft):
        places = {"from_position": from_feet(from_ft), "to_position": from_feet(to_ft)}
        return self.add(Link, from_track=from_track, to_track=to_track, **places)

    def shift(self, track, start_ft, end_ft, offset_ft):
        return self.span(Shift, start_ft, end_ft, track=track, offset_ft=offset_ft)

    def diamond(self, name, track, feet, other_track, other_ft, cp=None, **fields):
        fields |= {"other_track": other_track, "other_position": from_feet(other_ft)}
        fields |= {"id": f"x{name}", "name": name, "control_point": self._cp(cp)}
        return self.point(Diamond, feet, track=track, **fields)

    def device(self, name, kind, track, feet, end_ft=None, cp=None, **fields):
        fields |= {"kind": kind, "track": track, "control_point": self._cp(cp)}
        end = None if end_ft is None else from_feet(end_ft)
        return self.point(Device, feet, id=f"dev{name}", name=name, end=end, **fields)

    def joint(self, track, feet, **fields):
        return self.point(Joint, feet, track=track, **fields)

    def speed(self, start_ft, end_ft, passenger_mph=79, freight_mph=50, **fields):
        fields |= {"passenger_mph": passenger_mph, "freight_mph": freight_mph}
        return self.span(SpeedLimit, start_ft, end_ft, **fields)

    def grade(self, start_ft, end_ft, grade_pct):
        return self.span(Grade, start_ft, end_ft, grade_pct=grade_pct)

    def signaling(self, **settings):
        standard = self.design.standard
        changed = replace(standard, signaling=replace(standard.signaling, **settings))
        self.design = replace(self.design, standards=(changed,))
        return self

    def _cp(self, name):
        if name is not None and name not in self.design.by_id:
            self.add(ControlPoint, id=name, name=name)
        return name
