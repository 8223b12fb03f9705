"""Tools that ask for a name, in place, before they make their edit."""

from typing import ClassVar

from PySide6.QtGui import QPainter

from model.design import ControlPoint, Design, Id, Item
from widgets.canvas.typing_box import Question
from widgets.tools.placing import ClickSpot, PlacingTool, changed_items


class NamingTool(PlacingTool):
    """A placing tool that asks for the name of its new object of the kind `named`."""

    named: ClassVar[type[Item]]
    asks: ClassVar[str] = "Type its name and press Enter, or just press Enter."
    _naming = False

    def build_named(self, design: Design, spots: list[ClickSpot], name: str | None) -> Design:
        """Return the design with the edit made under that name, or with None a proposed one."""
        raise NotImplementedError

    def build(self, design: Design, spots: list[ClickSpot]) -> Design:
        return self.build_named(design, spots, None)

    def proposed_name(self, before: Design, made: list[Item]) -> str:
        """Return the name to offer for the new object among those just `made`."""
        return next(before.label(item) for item in made if type(item) is self.named)

    def finish(self, spots: list[ClickSpot]) -> None:
        before, view = self.session.committed, self.canvas.viewport
        built = self.build(before, spots)
        made = [item for item in changed_items(before, built) if item.id not in before.by_id]
        if not any(type(item) is self.named for item in made):  # it joined one that there was
            self.commit(built)
            return
        proposed = self.proposed_name(before, made)

        def accept(text: str) -> None:
            name = text.strip()
            if self.named is ControlPoint:
                name = name.removeprefix("CP ")
            # A name that was only proposed is not passed on to the lines that a template adds.
            is_given = name and (name != proposed or not name.startswith("MP "))
            self.commit(self.build_named(before, spots, name if is_given else None))
            self.cancel()

        def give_up() -> None:
            self.cancel()

        question = Question(
            f"{self.name}: {self.asks}",
            accept,
            cancel=give_up,
            accept_on_leaving=True,
            caption="Name" if proposed else "Note",
        )
        self._naming = True
        self.show_spot(spots[-1])
        places = [spot.position for spot in spots if spot.line == spots[-1].line]
        x = view.clamped_x((places[0] + places[-1]) // 2)
        y = view.y(spots[-1].offset_ft) - 12 if not proposed else 0
        self.canvas.typing_box.ask(question, proposed, x - 85 * bool(proposed), y, select=True)

    def paint_guides(self, painter: QPainter, spot: ClickSpot) -> None:
        if not self._naming:
            super().paint_guides(painter, spot)

    def cancel(self) -> bool:
        self._naming = False
        return super().cancel()

    def to_select(self, items: list[Item]) -> list[Id]:
        return [i.id for i in items if type(i) is self.named] or super().to_select(items)
