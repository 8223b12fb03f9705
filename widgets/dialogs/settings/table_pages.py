"""The pages that edit a standard's speeds, aspects and lamp-out rules as grids."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Generic, TypeVar

from msgspec.structs import replace
from PySide6.QtWidgets import QGridLayout, QLabel

from model.errors import InputError
from model.importers.cells.number_text import int_if_whole, parse_number
from model.record import Record
from model.standards.aspects import (
    ANY_ROUTE,
    DIVERGING,
    NORMAL,
    RESTRICTED,
    STOP,
    Aspect,
    Indicator,
    SpeedClass,
)
from model.standards.lamps import LampOutRow, LampOutRules, Reading
from model.standards.reading import derived_rows, read_lamps
from model.standards.standard import Standard
from model.standards.validation import standard_problems
from model.storage.bounds import bounds_of
from widgets.dialogs.settings.pages import StandardPage
from widgets.forms.cell_model import ColumnHeading, TextModel
from widgets.forms.form_dialog import Listing
from widgets.forms.record_fields import fields_of, parse_fields, texts_of
from widgets.forms.record_form import RecordForm
from widgets.forms.text_grid import TextGrid

RecordT = TypeVar("RecordT", bound=Record)

_MPH = "mph:"  # starts the key of a train's column
_LAMP_COLUMNS = ("lamps", "dwarf_lamps", "shows")
_ASPECT_COLUMNS_FIRST = ("name", "short", "lamps", "code", "rule", "through", "next", "second")


class _Fallback(Record, frozen=True, kw_only=True):
    aspect: str
    falls_to: str


class RecordGrid(TextGrid, Generic[RecordT]):
    """A grid with a row for each record of one kind."""

    def __init__(
        self, kind: type[RecordT], where: str, first: Iterable[str] = (), *, ordered: bool = False
    ) -> None:
        fields = fields_of(kind)
        self._keys = list(dict.fromkeys([*first, *fields]))
        self._kind, self._where = kind, where
        choices = {key: field.choices for key, field in fields.items()}
        headings = [fields[key].heading for key in self._keys]
        super().__init__(TextModel(headings, choices), ordered=ordered)

    def show_records(self, records: Iterable[RecordT]) -> None:
        """Show the records. Default values are left blank, so that the rest stand out."""
        fields = fields_of(self._kind)
        usual = {key: field.text(field.default) for key, field in fields.items()}
        rows = (texts_of(record) for record in records)
        self.cells.set_rows([["" if r[k] == usual[k] else r[k] for k in self._keys] for r in rows])
        self.view.fit_columns()

    def records(self) -> tuple[RecordT, ...]:
        """Return a record for each row, or raise InputError."""
        return tuple(
            self._kind(
                **parse_fields(self._kind, self._spelled(cells), f"{self._where}, row {number}")
            )
            for number, cells in self.cells.records()
        )

    def _spelled(self, cells: dict[str, str]) -> dict[str, str]:
        """Return the cells with lamps in capitals, and listed names in their own case."""
        spelled = {key: cells[key].upper() for key in _LAMP_COLUMNS if key in cells}
        for key, names in self.cells.offered.items():
            if names and cells[key] not in names:
                alike = (name for name in names if name.casefold() == cells[key].casefold())
                spelled[key] = next(alike, cells[key])
        return cells | spelled


class AspectsPage(StandardPage):
    def __init__(self) -> None:
        super().__init__(
            "Aspects",
            "Most favorable first. Through, Next and Second are the speeds that an aspect demands "
            "in the turnouts and at the next two signals. A blank speed is Normal.",
        )
        self.grid = RecordGrid(Aspect, self.title, _ASPECT_COLUMNS_FIRST, ordered=True)
        self.column.addWidget(self.grid, 1)

    def show_standard(self, standard: Standard) -> None:
        self.follow(standard)
        self.grid.show_records(standard.aspects)

    def follow(self, standard: Standard) -> None:
        listed = [NORMAL, *standard.speeds_by_name]
        self.grid.cells.offered |= {
            "through": [*listed, DIVERGING, ANY_ROUTE, RESTRICTED, STOP],
            "next": [*listed, DIVERGING, RESTRICTED, STOP],
            "second": [*listed, STOP],
            "entry": listed,
            "resumes": list(standard.speeds_by_name),
            "running_next": listed,
        }

    def read(self, standard: Standard) -> Standard:
        return replace(standard, aspects=self.grid.records())


class IndicatorsPage(StandardPage):
    def __init__(self) -> None:
        super().__init__(
            "Point indicators",
            "What a point indicator shows for each lie of its switch. It is not charted.",
        )
        self.grid = RecordGrid(Indicator, self.title, ordered=True)
        self.column.addWidget(self.grid, 1)

    def show_standard(self, standard: Standard) -> None:
        self.grid.show_records(standard.indicators)

    def read(self, standard: Standard) -> Standard:
        return replace(standard, indicators=self.grid.records())


class SpeedsPage(StandardPage):
    def __init__(self) -> None:
        super().__init__(
            "Speeds",
            "Fastest first, with a figure for each train on the Braking page. Turnout is the "
            "smallest frog number that allows the speed.",
        )
        self.grid = TextGrid(TextModel([]), ordered=True)
        self.column.addWidget(self.grid, 1)

    def show_standard(self, standard: Standard) -> None:
        rows = [
            texts_of(speed)
            | {_MPH + train: str(int_if_whole(mph)) for train, mph in speed.mph.items()}
            for speed in standard.speeds
        ]
        self._show(standard, rows)

    def follow(self, standard: Standard) -> None:
        self._show(standard, [cells for _, cells in self.grid.cells.records()])

    def _show(self, standard: Standard, rows: list[dict[str, str]]) -> None:
        """Show the rows. A deleted train's column stays while it has figures, to be copied from."""
        keys = [_MPH + curve.train for curve in standard.braking]
        keys += [key for row in rows for key, text in row.items() if key.startswith(_MPH) and text]
        trains = [
            ColumnHeading(k, f"{k.removeprefix(_MPH)} (mph)", numeric=True)
            for k in dict.fromkeys(keys)
        ]
        name, *others = (field.heading for field in fields_of(SpeedClass).values())
        headings = [name, *trains, *others]
        self.grid.cells.set_rows([[row.get(h.key, "") for h in headings] for row in rows], headings)
        self.grid.view.fit_columns()

    def read(self, standard: Standard) -> Standard:
        speeds = []
        for number, cells in self.grid.cells.records():
            where = f"{self.title}, row {number}"
            mph = {}
            for key in [key for key in cells if key.startswith(_MPH)]:
                train = key.removeprefix(_MPH)
                try:
                    if text := cells.pop(key):
                        mph[train] = parse_number(text, unit="mph", bounds=bounds_of("max_mph"))
                except InputError as error:
                    raise InputError(f"{where}, {train}: {error}") from error
            speeds.append(SpeedClass(mph=mph, **parse_fields(SpeedClass, cells, where)))
        return replace(standard, speeds=tuple(speeds))


class LampOutPage(StandardPage):
    def __init__(self) -> None:
        super().__init__(
            "Lamp-out",
            "A failure with no published row takes its aspect's fallback, or else Restricting. "
            "D is a dark head.",
        )
        self.form = RecordForm(LampOutRules, self.title)
        self.rows = RecordGrid(LampOutRow, "Lamp-out rows")
        self.fallbacks = RecordGrid(_Fallback, "Fallbacks")
        self.readings = RecordGrid(Reading, "Readings")
        grids = QGridLayout()
        self.derived = Listing(("Aspect", "Lamps", "Unit", "Shows", "Reads as", "Kind"))
        grids.addWidget(QLabel("Published rows"), 0, 0)
        grids.addWidget(self.rows, 1, 0)
        grids.addWidget(QLabel("Derived rows, for all other failures"), 2, 0)
        grids.addWidget(self.derived, 3, 0)
        grids.setColumnStretch(0, 3)
        grids.setColumnStretch(1, 2)
        grids.addWidget(QLabel("Fallbacks, when an aspect's one proceed lamp is out"), 0, 1)
        grids.addWidget(self.fallbacks, 1, 1)
        grids.addWidget(QLabel("Readings, where a dark head does not read as red"), 2, 1)
        grids.addWidget(self.readings, 3, 1)
        self.column.addWidget(self.form)
        self.column.addLayout(grids, 1)
        self._standard: Standard | None = None
        for grid in (self.rows, self.fallbacks, self.readings):
            grid.cells.edited.connect(self._show_derived)

    def show_standard(self, standard: Standard) -> None:
        rules = standard.lamp_out
        self.form.show_record(rules)
        self.rows.show_records(rules.rows)
        self.readings.show_records(rules.readings)
        self.fallbacks.show_records(
            _Fallback(aspect=name, falls_to=to) for name, to in rules.fallbacks.items()
        )
        self.follow(standard)

    def follow(self, standard: Standard) -> None:
        names = list(standard.aspects_by_name)
        self.fallbacks.cells.offered |= {"aspect": names, "falls_to": names}
        self.readings.cells.offered["aspect"] = names
        self._standard = standard
        self._show_derived()

    def _show_derived(self) -> None:
        """List the derived lamp-out rows, or none while the standard is invalid."""
        self.derived.clear()
        with suppress(InputError):
            if self._standard and not standard_problems(standard := self.read(self._standard)):
                self.derived.show_rows(_derived_cells(standard))

    def read(self, standard: Standard) -> Standard:
        rules = replace(
            standard.lamp_out,
            **self.form.values(),
            rows=self.rows.records(),
            readings=self.readings.records(),
            fallbacks={row.aspect: row.falls_to for row in self.fallbacks.records()},
        )
        return replace(standard, lamp_out=rules)


def _derived_cells(standard: Standard) -> Iterator[tuple[str, ...]]:
    for aspect, row in derived_rows(standard):
        reads_as = read_lamps(standard, row.shows, plate=row.kind == "automatic")
        yield aspect.name, row.lamps, str(row.unit), row.shows, reads_as.name, row.kind or ""
