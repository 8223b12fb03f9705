from tests.widgets.drafter import draft

__all__ = ["draft"]
