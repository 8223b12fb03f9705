"""The finding for an override that no longer applies."""

from model.design import (
    AspectOverride,
    Design,
    FlankLock,
    LampOutOverride,
    RouteSetting,
    Signal,
    drop,
)
from model.findings import Finding, Mend


def stale_override(
    design: Design, override: AspectOverride | RouteSetting | FlankLock | LampOutOverride, why: str
) -> Finding:
    """Return the finding for an override that no longer applies, with a fix that removes it."""
    signal = design.find(Signal, override.signal)
    label = design.label(signal) if signal else "a deleted signal"
    if isinstance(override, AspectOverride):
        what = f"{override.aspect} when the next signal shows {override.next_aspect}"
        what = f"code {override.code} for {what}" if override.code else what
    elif isinstance(override, RouteSetting):
        what = f"route {override.use}"
    elif isinstance(override, FlankLock):
        switch = design.by_id.get(override.switch)
        lie = "reversed" if override.reversed else "normal"
        what = f"{design.label(switch) if switch else 'a deleted switch'} locked {lie}"
    else:
        what = f"{override.shows} when unit {override.unit} of {override.lamps} is out"
    note = f' Its note reads "{override.note}".' if override.note else ""
    return Finding(
        rule="stale-override",
        # The chart has gone back to what the designer had decided against.
        severity="error" if signal else "warning",
        subject=label,
        position=signal.position if signal else None,
        objects=(override.signal, override.id) if signal else (override.id,),
        message=f"The override at {label} ({what}) no longer applies: {why}.{note} "
        "Make it again, or remove it.",
        mend=Mend("Remove the override", lambda design: drop(design, [override.id])),
    )
