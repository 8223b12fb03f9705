"""The kinds of sheet, in the order of a set. A new kind is one line of KINDS."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple

from model.design.sheet_set import STAGES, SheetSet, Stage
from model.errors import InputError

if TYPE_CHECKING:
    from export.drawing.sheet import Sheet
    from export.sets.inputs import SetInputs


_TITLES = {
    "notes": "General notes, once there are any",
    "indications": "Aspects and indications",
    "concept": "Single-line overview",
    "plan": "Scaled layout",
    "aspects": "Aspect charts",
    "lamp-out": "Lamp-out",
    "staging": "Staging, for a job in phases",
    "cutover": "Cutover list, for a job in phases",
    "tests": "Field tests",
    "long-lead": "Long-lead materials",
    "estimate": "Estimate, once prices are entered",
}


class SheetKind(NamedTuple):
    """One kind of sheet, with the stages that have it and the function that draws it.

    `function` is under export.sheets. It takes the analysis, the scope, and the attributes of the
    `SetInputs` that `extras` names.
    """

    name: str
    series: str  # its drawing numbers start with this
    stages: tuple[Stage, ...]
    function: str
    extras: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return _TITLES.get(self.name) or self.name.replace("-", " ").capitalize()

    def draw(self, inputs: "SetInputs") -> list["Sheet"]:
        """Return the sheets of this kind."""
        function: Callable[..., list[Sheet]] = resolve_name(f"export.sheets.{self.function}")
        return function(
            inputs.analysis, inputs.scope, *(getattr(inputs, name) for name in self.extras)
        )


_FROM_35, _FROM_65, _FROM_95 = STAGES[1:], STAGES[2:], STAGES[3:]
_BEFORE_WORK = STAGES[:-1]
_UNPRICED: tuple[Stage, ...] = ("bid", "as-built")
_MARKS, _CHOICES = ("marks",), ("choices",)

INDEX = SheetKind("index", "IX", _FROM_35, "")  # drawn last, from the others
CHANGES = SheetKind(
    "changes",
    "CH",
    STAGES,
    "submittal.change_list:change_sheets",
    ("comparison", "tables", "choices"),
)
COMMENTS = SheetKind("comments", "CM", STAGES, "")  # drawn after the sheets that it names
ESTIMATE = SheetKind(
    "estimate",
    "ES",
    tuple(stage for stage in _FROM_35 if stage not in _UNPRICED),
    "submittal.material_list:estimate_sheets",
)

KINDS = (
    SheetKind("cover", "CV", _FROM_35, "submittal.cover:cover_sheets", ("facts", "choices")),
    INDEX,
    SheetKind("notes", "GN", STAGES, "general_notes:general_note_sheets"),
    SheetKind("legend", "LG", _FROM_35, "legend:legend_sheets"),
    SheetKind("indications", "AI", _FROM_35, "indications:indication_sheets"),
    SheetKind("concept", "OV", ("concept",), "concept:concept_sheets", _MARKS),
    SheetKind("staging", "ST", _BEFORE_WORK, "phasing.staging:staging_sheets", _CHOICES),
    SheetKind("cutover", "CO", _BEFORE_WORK[2:], "phasing.cutover_list:cutover_sheets"),
    CHANGES,
    SheetKind("plan", "SL", _FROM_35, "plan.plan_sheets:plan_sheets", _MARKS),
    SheetKind(
        "control-points",
        "CP",
        _FROM_65,
        "control_points.enlarged_plans:control_point_sheets",
        _MARKS,
    ),
    SheetKind("aspects", "AC", _FROM_35, "aspects.chart_sheets:aspect_sheets"),
    SheetKind(
        "control-lines", "CL", _FROM_35, "aspects.control_line_sheets:control_line_sheets", _CHOICES
    ),
    SheetKind("lamp-out", "LO", _FROM_65, "lamp_out_sheets:lamp_out_sheets"),
    SheetKind("braking", "BR", _FROM_65, "braking.braking_sheets:braking_sheets"),
    SheetKind("locking", "LK", _FROM_65, "locking_sheets:locking_sheets"),
    SheetKind("crossings", "XG", _FROM_65, "crossing_sheets:crossing_sheets"),
    SheetKind("headways", "HW", _FROM_65, "headways.headway_sheets:headway_sheets"),
    SheetKind("long-lead", "LL", ("35",), "submittal.material_list:long_lead_sheets"),
    SheetKind("materials", "ML", _FROM_65, "submittal.material_list:material_sheets", _CHOICES),
    ESTIMATE,
    SheetKind("tests", "FT", _FROM_95, "field_tests.field_test_sheets:field_test_sheets"),
    SheetKind("findings", "FN", _FROM_95, "submittal.finding_list:finding_sheets"),
    SheetKind("waivers", "WV", _FROM_95, "submittal.finding_list:waiver_sheets"),
    COMMENTS,
)
KIND_NAMES = tuple(kind.name for kind in KINDS)


def kinds_of(choices: SheetSet) -> list[SheetKind]:
    """Return the user's kinds, or else the stage's.

    Mark-up always brings the sheets that explain it, and a bid set never has the estimate.
    """
    if choices.kinds is None:
        return [kind for kind in KINDS if choices.stage in kind.stages]
    if unknown := [name for name in choices.kinds if name not in KIND_NAMES]:
        raise InputError(
            f"There is no kind of sheet {unknown[0]!r}. Choose from {', '.join(KIND_NAMES)}."
        )
    chosen = (kind for kind in KINDS if kind.name in choices.kinds or kind in (CHANGES, COMMENTS))
    return [kind for kind in chosen if not (kind == ESTIMATE and choices.stage == "bid")]
