"""What can be shown and hidden on the canvas."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtGui import QPainter

from widgets.canvas.viewport import Viewport

TRACK = "Track and turnouts"
SIGNALS = "Signals"
JOINTS = "Joints and loops"
DEVICES = "Derails, bridges, detectors and signs"
OTHER_LINES = "Other lines at junctions"
HOUSES = "Houses"
CONTROL_POINTS = "Control points and territories"
CORRIDOR = "Platforms, crossings and structures"
SIGHTING = "Obstructions and no-signal zones"
NOTES = "Notes and dimensions"
SHAPES = "Drawn shapes, text and cells"
LABELS = "Labels"
GRID = "Grid"
BRAKING = "Braking"
BANDS = "Speed, grade and curve bands"

LAYERS = (
    TRACK,
    SIGNALS,
    JOINTS,
    DEVICES,
    OTHER_LINES,
    HOUSES,
    CONTROL_POINTS,
    CORRIDOR,
    SIGHTING,
    NOTES,
    SHAPES,
    LABELS,
    GRID,
    BRAKING,
    BANDS,
)


@dataclass(frozen=True, slots=True)
class Overlay:
    """A further layer, painted in pixels above the plan or `under` it."""

    name: str
    paint: Callable[[QPainter, Viewport], None]
    under: bool = False
