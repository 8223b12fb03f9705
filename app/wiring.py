"""What the window is made of. A panel or a group of commands is one line here.

Each is named as `module:attribute`, so that a panel is not imported until it is first shown.
"""

from typing import Literal, NamedTuple, TypeAlias

# Beside the canvas, or below it on the left or on the right.
Place: TypeAlias = Literal["side", "below", "corner"]
MenuName: TypeAlias = Literal["file", "edit", "view", "draw", "design", "review"]


class Panel(NamedTuple):
    """A docked panel. `widget` names a class that takes the session.

    The first panel of each place starts in front.
    """

    key: str  # also its icon's name
    title: str
    widget: str
    place: Place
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
    Panel("inspector", "Inspector", "widgets.panels.inspector.panel:InspectorPanel", "side"),
    Panel("chart", "Aspect Chart", "widgets.panels.chart.panel:ChartPanel", "below"),
    Panel("findings", "Findings", "widgets.panels.findings.panel:FindingsPanel", "corner"),
    Panel("table", "Tables", "widgets.panels.grids.panel:GridsPanel", "below"),
    Panel("locking", "Locking", "widgets.panels.locking:LockingPanel", "below"),
    Panel("headways", "Headways", "widgets.panels.headways.panel:HeadwaysPanel", "below"),
    Panel("compare", "Changes", "widgets.review.changes_panel:ChangesPanel", "below"),
    Panel("comment", "Comments", "widgets.review.comments_panel:CommentsPanel", "corner"),
)

COMMANDS = (
    Commands("file", "widgets.dialogs.importing.commands:actions"),
    Commands("file", "widgets.review.commands:export_actions"),
    Commands("review", "widgets.review.commands:review_actions", on_canvas=True),
    Commands("draw", "widgets.drafting.commands:actions", on_canvas=True),
    Commands("design", "widgets.dialogs.settings.commands:actions"),
    Commands("design", "widgets.phases.commands:actions", on_canvas=True),
    Commands("design", "widgets.dialogs.placing.commands:actions"),
    Commands("design", "widgets.simulation.commands:actions", on_canvas=True),
    Commands("design", "widgets.underlay.commands:actions", on_canvas=True),
)
