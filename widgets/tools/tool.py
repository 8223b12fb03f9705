"""The base class of the canvas's tools."""

from widgets.canvas.canvas import Canvas
from widgets.canvas.input_handler import InputHandler, Pointer


class Tool(InputHandler):
    """An input handler that works on a canvas and edits its session."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.session = canvas.session
        self.options = canvas.options

    def right_click(self, pointer: Pointer) -> None:
        """Cancel, as Reset does in CAD."""
        self.canvas.escape()
