"""Naming signals and turnouts as the standard proposes, with a preview."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QWidget

from model.design import Design, Id, Signal, Turnout
from model.design.kinds import positions_of
from model.design.titles import noun_of
from model.edits import describe, moved_with, name_fits, rename, renumbering
from model.edits.house_names import renamed_houses
from model.edits.names import is_numbered
from model.edits.queries import items_by_id
from model.wording import counted
from widgets.forms.form_dialog import FormDialog, Listing
from widgets.forms.small_widgets import plain_label
from widgets.session import Session


class RenumberDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Renumber", "Renumber")
        self._session = session
        design = session.committed
        selected = items_by_id(design, moved_with(design, session.selection))
        self._selected = {item.id for item in selected if isinstance(item, Signal | Turnout)}
        self.names: dict[Id, str] = {}
        self.only_selected = QCheckBox("Only what is selected")
        self.only_selected.setEnabled(bool(self._selected))
        self.only_selected.setChecked(bool(self._selected))
        self.automatic = QCheckBox("Signals between control points")
        self.absolute = QCheckBox("Signals of control points")
        self.turnouts = QCheckBox("Turnouts")
        self.keep_fitting = QCheckBox("Keep numbers that already agree with their mileposts")
        self.listing = Listing(("Where", "What", "Now", "Becomes"))
        self.summary = plain_label()
        kinds = QHBoxLayout()
        for box in (self.automatic, self.absolute, self.turnouts):
            kinds.addWidget(box)
        kinds.addStretch()
        self.body.addLayout(kinds)
        for widget in (self.only_selected, self.keep_fitting, self.listing, self.summary):
            self.body.addWidget(widget)
        for box in (self.automatic, self.absolute, self.turnouts, self.keep_fitting):
            box.setChecked(True)
            box.toggled.connect(self._preview)
        self.only_selected.toggled.connect(self._preview)
        self._preview()
        self.resize(600, 500)

    def commit(self) -> bool:
        design = self._session.committed
        self._session.apply(f"Renumber {describe(design, self.names)}", rename(design, self.names))
        return True

    def _wanted(self, design: Design, item: Signal | Turnout) -> bool:
        """Return whether the check boxes ask for this object to be renumbered."""
        if self.only_selected.isChecked() and item.id not in self._selected:
            return False
        if isinstance(item, Turnout):
            return self.turnouts.isChecked()
        if self.keep_fitting.isChecked() and is_numbered(design, item) and name_fits(design, item):
            return False
        return (self.automatic if item.control_point is None else self.absolute).isChecked()

    def _preview(self) -> None:
        design = self._session.committed
        plant: tuple[Signal | Turnout, ...] = (*design.signals, *design.turnouts)
        self.names = renumbering(design, (item.id for item in plant if self._wanted(design, item)))
        renamed = rename(design, self.names)
        changed = [*items_by_id(design, self.names), *renamed_houses(design, self.names)]
        items = sorted((design.by_id[item.id] for item in changed), key=positions_of)
        self.listing.show_rows(
            (
                design.stationing.mp_text(positions_of(item)[0]),
                noun_of(item),
                design.label(item),
                renamed.label(renamed.by_id[item.id]),
            )
            for item in items
        )
        changes = f"{counted(len(items), 'name')} would change. Overrides and comments are kept."
        self.summary.setText(
            changes if items else "These names are already as the standard proposes."
        )
        self.ok_button.setEnabled(bool(items))
