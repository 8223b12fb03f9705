"""Counts the changes in a layout as it grows.

Between two locations that stay, one that goes and one like it that comes make a single move.
"""

from collections.abc import Hashable, Sequence
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from model.placing.chainage import Ways
from model.placing.existing import SignalSite

T = TypeVar("T", bound=Hashable)


class _Account(NamedTuple):
    """The locations added and removed for one set of ways, since the last that stayed."""

    surplus: int = 0  # those that came, less those that went
    owed: int = 0  # those that came and have to be moves, less those that went


class _Step(NamedTuple):
    passed: tuple[Ways, ...]
    is_new: bool
    ways: Ways
    only_by_move: bool


_Balance: TypeAlias = frozenset[tuple[Ways, _Account]]


class _Numbering(Generic[T]):
    """Gives each distinct value a number, from 0."""

    def __init__(self) -> None:
        self.values: list[T] = []
        self._numbers: dict[T, int] = {}

    def of(self, value: T) -> int:
        number = self._numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number


class ChangeCounter(dict[tuple[int, int], tuple[int, int] | None]):
    """Maps (balance, step) to (next balance, changes added), or to None if not allowed.

    A balance records the additions and removals that may yet pair up as moves. Balances and steps
    are numbered for speed, and the first balance is 0.
    """

    def __init__(self, sites: Sequence[SignalSite]) -> None:
        super().__init__()
        self._can_owe = {site.ways for site in sites if site.only_by_move}
        self._steps = _Numbering[_Step]()
        self._balances = _Numbering[_Balance]()
        self._balances.of(frozenset())

    def step(self, passed: tuple[Ways, ...], site: SignalSite) -> int:
        """Return the number of the step to a site, past removed ones of the `passed` ways."""
        return self._steps.of(_Step(passed, site.kind == "new", site.ways, site.only_by_move))

    def __missing__(self, key: tuple[int, int]) -> tuple[int, int] | None:
        self[key] = found = self._take(self._balances.values[key[0]], self._steps.values[key[1]])
        return found

    def _take(self, balance: _Balance, step: _Step) -> tuple[int, int] | None:
        """Return the balance after the step and the changes it adds, or None if not allowed."""
        accounts, changes = dict(balance), 0
        for ways in step.passed:
            surplus, owed = accounts.get(ways, _Account())
            changes += surplus <= 0
            accounts[ways] = _Account(surplus - 1, owed - (ways in self._can_owe))
        if step.is_new:
            surplus, owed = accounts.get(step.ways, _Account())
            changes += surplus >= 0
            accounts[step.ways] = _Account(surplus + 1, owed + step.only_by_move)
        else:
            closed = [accounts.pop(ways) for ways in list(accounts) if ways & step.ways]
            if any(account.owed > 0 for account in closed):
                return None
        return self._balances.of(frozenset(p for p in accounts.items() if any(p[1]))), changes
