"""The designs that ship with Wayside, each a folder of tables."""

from functools import cache

import resources
from model.design import Design
from model.errors import InputError
from model.importers.importing import import_design

_FOLDER = resources.ROOT / "examples"


def example_names() -> list[str]:
    return sorted(path.parent.name for path in _FOLDER.glob("*/tracks.csv"))


@cache
def load_example(name: str) -> Design:
    """Return the example design with that name, or raise InputError."""
    if name not in example_names():
        raise InputError(f"There is no example {name!r}. Use one of {', '.join(example_names())}.")
    return import_design([_FOLDER / name])
