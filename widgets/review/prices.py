"""The materials list, with the user's unit prices."""

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from model.errors import InputError
from model.materials import count_unpriced, materials_of, parse_price, priced_total, with_prices
from model.review.price_list import read_prices
from widgets.forms.cell_model import ColumnHeading
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label, push_button
from widgets.review.common import analysis_of, choose_file
from widgets.review.fixed_rows import FixedRows, fixed_grid
from widgets.session import Session

_HEADINGS = (
    ColumnHeading("item", "Item", editable=False),
    ColumnHeading("quantity", "To buy", numeric=True, editable=False),
    ColumnHeading("unit", "Unit", editable=False),
    ColumnHeading("unit_price", "Unit price ($)", numeric=True),
    ColumnHeading("amount", "Amount ($)", numeric=True, editable=False),
)
PRICE, AMOUNT = 3, 4


class PricesDialog(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent, "Materials and Prices")
        self._session = session
        self._analysis = analysis_of(session.committed, session.analysis)
        self.cells = FixedRows(_HEADINGS)
        self.grid = fixed_grid(self.cells)
        self.total = plain_label()
        self.cells.set_rows(
            [
                (
                    m.item,
                    f"{m.new:,}",
                    m.unit,
                    "" if m.unit_price is None else f"{m.unit_price}",
                )
                for m in materials_of(self._analysis)
            ]
        )
        self.cells.edited.connect(self._add_up)
        self.body.addWidget(self.grid, 1)
        self.body.addWidget(self.total)
        button = push_button("&Load Prices…", self._load)
        self.buttons.addButton(button, QDialogButtonBox.ButtonRole.ResetRole)
        self._add_up()
        self.resize(760, 600)

    def commit(self) -> bool:
        self._session.apply("Enter prices", with_prices(self._session.committed, self._prices()))
        return True

    def _prices(self) -> dict[str, float | None]:
        return {row[0]: parse_price(row[PRICE]) for row in self.cells.rows}

    def _add_up(self) -> None:
        try:
            prices = {item: price for item, price in self._prices().items() if price is not None}
        except InputError as error:
            self.notice.say(error.problems)
            return
        self.notice.say()
        materials = materials_of(self._analysis, prices=prices)
        for row, each in zip(self.cells.rows, materials, strict=True):
            row[AMOUNT] = "" if each.amount is None else f"{each.amount:,}"
        self.cells.repaint()
        self.total.setText(
            f"Total of the priced items: ${priced_total(materials):,.2f}. "
            f"Not priced: {count_unpriced(materials)}. The estimate uses no price but yours."
        )

    def _load(self) -> None:
        path = choose_file(self._session, self, "Load Prices", "Tables (*.csv *.xlsx)")
        try:
            prices = {k.casefold(): v for k, v in read_prices(path).items()} if path else {}
        except InputError as error:
            self.notice.say(error.problems)
            return
        items = enumerate(row[0].casefold() for row in self.cells.rows)
        self.cells.write({n: {PRICE: f"{prices[item]:.2f}"} for n, item in items if item in prices})
