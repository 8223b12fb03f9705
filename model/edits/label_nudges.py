"""Moving a label from its usual place."""

from model.design import Design, Id, IdSource, LabelNudge, drop
from model.edits.bounded import put_checked


def nudge_label(design: Design, subject: Id, dx_in: float, dy_in: float) -> Design:
    """Move an object's label by so many more inches. Back in its usual place, it has no nudge."""
    old = next((nudge for nudge in design.label_nudges if nudge.subject == subject), None)
    if old is not None:
        dx_in, dy_in = dx_in + old.dx_in, dy_in + old.dy_in
    dx_in, dy_in = round(dx_in, 4), round(dy_in, 4)
    if subject not in design.by_id or dx_in == dy_in == 0:
        return reset_label(design, subject)
    nudge_id = IdSource(design)(LabelNudge) if old is None else old.id
    return put_checked(design, LabelNudge(id=nudge_id, subject=subject, dx_in=dx_in, dy_in=dy_in))


def reset_label(design: Design, subject: Id) -> Design:
    """Put an object's label back in its usual place."""
    return drop(design, (nudge.id for nudge in design.label_nudges if nudge.subject == subject))
