"""Helpers shared by comments, waivers, approvals and issues."""

import datetime
from typing import Any

from msgspec.structs import replace

from model.design import Design
from model.errors import InputError

_LONGEST_INITIALS = 12


def today() -> str:
    """Return today's date as YYYY-MM-DD."""
    return datetime.date.today().isoformat()


def with_review(design: Design, **changed: Any) -> Design:
    """Return the design with those fields of its review record changed."""
    return replace(design, review=replace(design.review, **changed))


def require_text(text: str, what: str) -> str:
    """Return the text stripped. If it is blank, raise InputError that names `what`."""
    if not any(char.isprintable() for char in "".join(text.split())):
        raise InputError(f"The {what} is blank. Give one.")
    return text.strip()


def require_initials(text: str, whose: str) -> str:
    """Return the initials tidied. Raise InputError if they are blank or too long."""
    initials = " ".join(text.split())
    if not initials:
        raise InputError(f"Give the {whose} initials.")
    if len(initials) > _LONGEST_INITIALS or not initials.isprintable():
        raise InputError(
            f"{text!r} cannot be the {whose} initials. Give 1 to {_LONGEST_INITIALS} characters."
        )
    return initials
