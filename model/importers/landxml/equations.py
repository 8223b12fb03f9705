"""Station equations, in feet: how the stations on the plans differ from the internal ones."""

from dataclasses import dataclass

from model.design import Milepost, Stationing, station_text
from model.importers.landxml.reading import Element
from model.units import FEET_PER_MILE, Position, from_feet, to_feet

_AGREEMENT_FT = 0.1


@dataclass(frozen=True, slots=True)
class Equation:
    """A station equation. `line` is its line number in the file."""

    line: int
    position: Position
    back_ft: float
    ahead_ft: float

    @property
    def posts(self) -> list[Milepost]:
        """The equation as two mileposts at one position, back and then ahead."""
        stations_ft = (self.back_ft, self.ahead_ft)
        return [Milepost(mp=feet / FEET_PER_MILE, position=self.position) for feet in stations_ft]


def read_equations(
    alignment: Element, scale: float, span: tuple[Position, Position], warnings: list[str]
) -> list[Equation]:
    """Return the equations in order, except those off the alignment or with no effect."""
    equations, shift_ft = [], 0.0
    for element in sorted(
        alignment.find_all("StaEquation"), key=lambda e: e.required("staInternal")
    ):
        at = f"{element.source}, line {element.line}: the station equation's"
        position = from_feet(element.required("staInternal") * scale)
        stated = element.number("staBack")
        by_back = None if stated is None else from_feet(stated * scale - shift_ft)
        if _agree(by_back, span[0] + position) and not _agree(by_back, position):
            warnings.append(f"{at} staInternal leaves out staStart, so its staBack places it.")
            position += span[0]
        if not span[0] <= position <= span[1]:
            warnings.append(
                f"{at} staInternal, {station_text(position, 2)}, is not on the alignment "
                f"({span_text(*span)}), so the equation is left out."
            )
            continue
        if element.attributes.get("staIncrement", "").strip().lower() == "decreasing":
            raise element.error("makes the stations decrease, which mileposts cannot do")
        back_ft, ahead_ft = to_feet(position) + shift_ft, element.required("staAhead") * scale
        if by_back is not None and not _agree(by_back, position):
            warnings.append(
                f"{at} staBack does not follow from its staInternal, which gives "
                f"{station_text(from_feet(back_ft), 2)} and is used. Check it."
            )
        if abs(ahead_ft - back_ft) >= 0.01:
            shift_ft = ahead_ft - to_feet(position)
            equations.append(Equation(element.line, position, back_ft, ahead_ft))
    return equations


def plan_stationing(equations: list[Equation]) -> Stationing:
    """Return a stationing whose mileposts are the plans' stations, in miles."""
    return Stationing(tuple(post for equation in equations for post in equation.posts))


def span_text(start: Position, end: Position) -> str:
    """Return two stations as text, such as `10+00.00 to 12+50.00`."""
    return f"{station_text(start, 2)} to {station_text(end, 2)}"


def _agree(one: Position | None, other: Position) -> bool:
    return one is not None and abs(to_feet(one - other)) <= _AGREEMENT_FT
