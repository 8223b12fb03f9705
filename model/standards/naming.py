"""How a standard names signals and switches."""

import re
from typing import Literal

from model.record import Record

PLACEHOLDER = re.compile(r"\{(\w*)\}")
PLACEHOLDERS = ("number", "track", "direction", "lever", "branch", "corridor")


class Naming(Record, frozen=True, kw_only=True):
    """Patterns for names. The defaults give `222-2`, `4S` and `2Nd`.

    {number} is the milepost times `numbers_per_mile`; {track} the track's number; {direction} the
    initial of the timetable direction; {lever} twice the track's number; {branch} a letter that
    tells apart signals whose tracks converge; {corridor} is `corridor`, or else the initials of
    the subdivision.
    """

    automatic: str = "{number}-{track}"  # any signal outside a control point
    absolute: str = "{lever}{direction}{branch}"
    numbers_per_mile: int = 10
    even: Literal["increasing", "decreasing", "neither"] = "increasing"  # the rest are odd
    main_branch: str = "a"
    side_branch: str = "d"
    corridor: str = ""
    plates_on_all: bool = False  # otherwise only automatic signals have number plates
    clause: str = ""

    def corridor_of(self, subdivision: str) -> str:
        """Return the letters for {corridor}: as given, or else the subdivision's initials."""
        initials = "".join(word[0] for word in subdivision.split() if word[0].isupper())
        return self.corridor or initials

    def problems(self) -> list[str]:
        """Return what is wrong with these settings, each as `key: cause`."""
        known = ", ".join(f"{{{name}}}" for name in PLACEHOLDERS)
        found = []
        for key, pattern in (("automatic", self.automatic), ("absolute", self.absolute)):
            if not pattern.strip():
                found.append(f"naming.{key}: it is blank. Give a pattern made of {known}.")
            found += [
                f"naming.{key}: {{{name}}} is not known. Use {known}."
                for name in PLACEHOLDER.findall(pattern)
                if name not in PLACEHOLDERS
            ]
        if self.numbers_per_mile < 1:
            found.append("naming.numbers_per_mile: it must be 1 or more.")
        return found
