"""Fills in where each signal stands, for the fields that the designer left blank."""

from collections.abc import Mapping

from model.analysis.network import Network
from model.design import Id
from model.ground.ground import Ground
from model.ground.site import Placement, Site


def fill_placements(
    network: Network, ground: Ground, known: Mapping[Id, Placement] | None = None
) -> dict[Id, Placement]:
    """Return the placement of every signal on a valid track, charted or not.

    The offset of a bridge or cantilever is that of its foot.
    """
    known = known or {}
    return {
        signal.id: known.get(signal.id)
        or Site(ground, signal, network.tracks[signal.track]).placement()
        for signal in network.design.signals
        if signal.track in network.tracks
    }
