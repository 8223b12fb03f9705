"""What an import changed, table by table."""

from typing import Any

from model.design import Design
from model.importers.input_tables import input_table
from model.importers.tables import TABLES
from model.phases import whole_job


def table_changes(before: Design, after: Design) -> dict[str, str]:
    """Return words such as `3 added, 1 changed` for each table that differs."""
    changes = {}
    for name in TABLES:
        old, new = _stored(before, name), _stored(after, name)
        if old == new:
            is_phased = before.staging or after.staging
            if is_phased and _rows(before, name) != _rows(after, name):
                changes[name] = "changed in another phase"
            continue
        if name in ("line", "mileposts", "phases"):
            changes[name] = "changed"
            continue
        old_items, new_items = ({item.id: item for item in items} for items in (old, new))
        counts = {
            "added": len(new_items.keys() - old_items.keys()),
            "changed": sum(old_items.get(key, item) != item for key, item in new_items.items()),
            "removed": len(old_items.keys() - new_items.keys()),
        }
        words = [f"{count:,} {verb}" for verb, count in counts.items() if count]
        changes[name] = ", ".join(words) or "in another order"
    return changes


def _stored(design: Design, name: str) -> Any:
    return input_table(design, name) if name == "phases" else getattr(design, name)


def _rows(design: Design, name: str) -> set[object]:
    """Return the whole job's rows without blank cells, so that phase columns do not count."""
    columns, rows = input_table(whole_job(design), name)
    return {
        frozenset(p for p in zip(columns, row, strict=True) if p[1] is not None) for row in rows
    }


def describe_changes(before: Design, after: Design) -> str:
    """Return one line that says what changed in each table."""
    changes = table_changes(before, after)
    return "; ".join(f"{name}: {words}" for name, words in changes.items())
