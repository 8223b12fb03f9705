"""Collects an import's problems and warnings, so that all are reported at once."""

import re
from dataclasses import dataclass, field

from model.errors import InputError

_MOST_ALIKE = 20
_MOST_SHOWN = 500
_ROW = re.compile(r", (?:row|line) (\d+)")


@dataclass(slots=True)
class ImportReport:
    """The problems that stop an import, and the warnings that do not."""

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def raise_problems(self) -> None:
        """Raise InputError if there are any problems."""
        if self.problems:
            raise InputError(*shortened(self.problems))


def row_of_message(message: str, source: str) -> int | None:
    """Return the number of the row of that source that the message is about, or None."""
    found = _ROW.match(message, len(source)) if message.startswith(source) else None
    return int(found[1]) if found else None


def shortened(messages: list[str]) -> list[str]:
    """Return the messages with repeats cut short, so that one fault does not hide the others."""
    shown = []
    counts: dict[str, int] = {}
    for message in messages:
        fault = _ROW.sub("", message, count=1)
        counts[fault] = counts.get(fault, 0) + 1
        if counts[fault] <= _MOST_ALIKE:
            shown.append(message)
    shown = shown[:_MOST_SHOWN]
    rest = len(messages) - len(shown)
    return [*shown, f"There are {rest:,} more like these."] if rest else shown
