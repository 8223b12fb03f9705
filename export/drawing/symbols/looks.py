"""Which symbol a signal of the design takes."""

from export.drawing.symbols.signal_symbols import SignalLook, drawn_style
from model.analysis.analysis import Analysis
from model.design import Signal


def look_of(analysis: Analysis, signal: Signal) -> SignalLook:
    """Return what shapes a signal's symbol, from the analysis or else from the design."""
    standard = analysis.design.standard_at(signal.position)
    placed = analysis.placements.get(signal.id)
    style = placed.style if placed else signal.style or standard.signaling.style
    return SignalLook(
        heads=analysis.chart.heads_built(signal),
        style=drawn_style(style, standard),
        mount=placed.mount if placed else signal.mount or "mast",
        kind=signal.kind,
        side=placed.side if placed else signal.side or "right",
        staggered=signal.staggered,
        dark_lower_heads=signal.dark_lower_heads,
        doll_arms=signal.doll_arms,
    )
