"""The fields of shapes, for the inspector and the sheet preview."""

from collections.abc import Sequence

from msgspec.structs import replace

from model.analysis.analysis import Analysis
from model.design import Design, Id, Item, Shape, SheetShape, station_text
from model.design.drafting import Drawn
from model.design.shape_anchors import PlanPoint, placed_at, points_of
from model.design.titles import object_labeled, title_of
from model.edits.queries import items_by_id
from model.edits.shapes import put_shapes, tie, untie
from model.errors import InputError
from model.units import line_of
from widgets.drafting.look_bar import WEIGHTS_MM, fields_for, layer_names
from widgets.forms.editors import ChoiceEditor, TextEditor
from widgets.forms.field_form import FieldForm
from widgets.forms.record_fields import fields_of, parse_fields
from widgets.tools.typed import parse_typed

_LOOK = {key: field for key, field in fields_of(Drawn).items() if key not in ("id", "form")}
_SUGGESTED = ("layer", "weight_mm")  # a list to pick from, though anything may be typed


class ShapeForm(FieldForm):
    """A form that edits the selected shapes."""

    kind = Shape

    def __init__(self) -> None:
        super().__init__()
        for key in dict.fromkeys(("cell", "text", *_LOOK, "points", "follows")):
            typed = key in _SUGGESTED
            is_choice = typed or key == "cell" or (key in _LOOK and _LOOK[key].choices)
            self.add("Drawn", key, ChoiceEditor(typed=typed) if is_choice else TextEditor())

    def show_items(
        self, design: Design, items: Sequence[Item], analysis: Analysis | None, keep: str = ""
    ) -> None:
        """Show the fields that these shapes all have. The editor named in `keep` is left alone."""
        shapes = [item for item in items if isinstance(item, Shape | SheetShape)]
        choices = {key: field.choices for key, field in _LOOK.items()}
        choices |= {"layer": layer_names(design), "cell": [cell.name for cell in design.cells]}
        choices["weight_mm"] = [f"{mm:g}" for mm in WEIGHTS_MM]
        for key, editor in self.editors.items():
            shown = all(key in _keys(shape) for shape in shapes)
            shown &= key != "points" or len(shapes) == 1
            self._rows.setRowVisible(editor, shown)
            if shown and key != keep:
                texts = {_text(design, shape, key) for shape in shapes}
                blank = "its milepost" if key == "follows" else ""
                same = texts.pop() if len(texts) == 1 else None
                editor.show_value(same, blank, choices.get(key, ()))


def with_entry(design: Design, ids: Sequence[Id], key: str, text: str) -> Design:
    """Return the design with what was typed in a field given to each of these shapes."""
    shapes = [item for item in items_by_id(design, ids) if isinstance(item, Shape | SheetShape)]
    if key == "follows":
        return tie(design, [*ids, object_labeled(design, text).id]) if text else untie(design, ids)
    if key == "points":
        return put_shapes(design, *(_with_points(design, shape, text) for shape in shapes))
    values = parse_fields(
        Drawn, {key: text.replace("\\n", "\n") if key == "text" else text}, "Shape"
    )
    return put_shapes(design, *(replace(shape, **values) for shape in shapes))


def _keys(shape: Drawn) -> tuple[str, ...]:
    worded = ("text",) * (shape.form in ("leader", "text", "cell"))
    return (*fields_for(shape.form), *worded, "points", *("follows",) * isinstance(shape, Shape))


def _text(design: Design, shape: Shape | SheetShape, key: str) -> str:
    if key in _LOOK:
        return _LOOK[key].text(getattr(shape, key)).replace("\n", "\\n")
    if isinstance(shape, SheetShape):
        return "; ".join(f"{x:g} {y:g}" for x, y in shape.points_in)
    if key == "follows":
        subject = design.by_id.get(shape.subject or "")
        return title_of(design, subject) if subject else ""
    return "; ".join(
        f"{station_text(at, 2).removesuffix('.00')} {abs(feet):g}{'L' if feet < 0 else 'R'}"
        for at, feet in points_of(design, shape)
    )


def _with_points(design: Design, shape: Shape | SheetShape, text: str) -> Shape | SheetShape:
    parts = [part.strip() for part in text.split(";") if part.strip()]
    if isinstance(shape, SheetShape):
        try:
            pairs = [(float(x), float(y)) for x, y in map(str.split, parts)]
        except ValueError:
            raise InputError("Give inches across and up for each point: 2 3; 4.5 3.") from None
        return replace(shape, points_in=tuple(pairs))
    stationing = design.stationing.on(line_of(points_of(design, shape)[0][0]))
    points: list[PlanPoint] = []
    for typed in (parse_typed(part, stationing) for part in parts):
        if typed.relative and not points:
            raise InputError("Give the first point as a milepost or a station: 22.95 30R.")
        position, offset_ft = points[-1] if points else (0, 0.0)
        offset_ft = offset_ft if typed.offset_ft is None else typed.offset_ft
        points.append((typed.value + position * typed.relative, offset_ft))
    return placed_at(design, shape, points)
