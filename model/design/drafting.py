"""What a designer adds to the plan by hand."""

from model.design.item import Item, LineOffset, OwnerId, PointItem, SpanItem


class Note(PointItem, frozen=True, kw_only=True):
    text: str
    offset_ft: LineOffset = 0


class Dimension(SpanItem, frozen=True, kw_only=True):
    offset_ft: LineOffset = 0
    text: str = ""  # follows the measured length


class LabelNudge(Item, frozen=True, kw_only=True):
    """How far the label of `subject` is moved from its usual place, in inches on an 11 x 17 sheet.

    Positive is toward increasing mileposts, and up the sheet.
    """

    subject: OwnerId
    dx_in: float
    dy_in: float
