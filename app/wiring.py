"""What the window is made of. A panel or a group of commands is one line here.

Each is named as `module:attribute`, so that a panel is not imported until it is first shown.
"""

from typing import Literal, NamedTuple, TypeAlias

# Beside the canvas, or below it on the left or on the right.
DockPlace: TypeAlias = Literal["side", "below", "corner"]
MenuName: TypeAlias = Literal["file", "edit", "view", "draw", "design", "review"]


class Panel(NamedTuple):
    """A docked panel. `widget` names a class that takes the session.

    The first panel of each place starts in front.
    """

    key: str  # also its icon's name
    title: str
    widget: str
    place: DockPlace
    shown: bool = True


class Commands(NamedTuple):
    """A group of menu commands.

    `actions` names a function that takes the session and the window, or with `on_canvas` the
    drafting view. It returns QActions, with None for a separator.
    """

    menu: MenuName
    actions: str
    on_canvas: bool = False


PANELS = (
    Panel(
        "inspector", "Inspector", "widgets.panels.inspector.inspector_panel:InspectorPanel", "side"
    ),
    Panel("chart", "Aspect Chart", "widgets.panels.chart.chart_panel:ChartPanel", "below"),
    Panel("findings", "Findings", "widgets.panels.findings.findings_panel:FindingsPanel", "corner"),
    Panel("table", "Tables", "widgets.panels.grids.grids_panel:GridsPanel", "below"),
    Panel("locking", "Locking", "widgets.panels.locking_panel:LockingPanel", "below"),
    Panel("headways", "Headways", "widgets.panels.headways.headways_panel:HeadwaysPanel", "below"),
    Panel("compare", "Changes", "widgets.review.changes_panel:ChangesPanel", "below"),
    Panel("comment", "Comments", "widgets.review.comments_panel:CommentsPanel", "corner"),
)

COMMANDS = (
    Commands("file", "widgets.dialogs.importing.import_commands:actions"),
    Commands("file", "widgets.review.review_commands:export_actions"),
    Commands("review", "widgets.review.review_commands:review_actions", on_canvas=True),
    Commands("draw", "widgets.drafting.drafting_commands:actions", on_canvas=True),
    Commands("design", "widgets.dialogs.settings.settings_commands:actions"),
    Commands("design", "widgets.phases.phase_commands:actions", on_canvas=True),
    Commands("design", "widgets.dialogs.placing.placement_commands:actions"),
    Commands("design", "widgets.simulation.simulation_commands:actions", on_canvas=True),
    Commands("design", "widgets.underlay.underlay_commands:actions", on_canvas=True),
)
