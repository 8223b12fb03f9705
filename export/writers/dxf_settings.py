"""What a DXF file needs beside its drawing: styles to go on editing with, and a plot layout."""

from typing import Any

from export.drawing.page import Page
from export.drawing.primitives import MIN_TEXT_HEIGHT
from export.writers.dxf_entities import TEXT_STYLE

_VIEWPORT_LAYER = "VIEWPORTS"  # ezdxf puts the layout's own viewport here, and does not define it
_LOCKED = 0x4000  # so that zooming in the layout cannot change the scale of the plot
_PAPERS = {"11x17": "B", "22x34": "D", "letter": "A"}
_DIMENSION_SIZES = {
    "dimtxt": MIN_TEXT_HEIGHT,
    "dimasz": 0.085,
    "dimexo": 0.04,
    "dimexe": 0.05,
    "dimgap": 0.04,
    "dimdli": 0.145,
    "dimcen": 0.05,
}


def set_up(document: Any, page: Page) -> None:
    """Give an ezdxf document the styles and the plot layout for a page."""
    _set_up_styles(document, page.zoom)
    _set_up_layout(document, page)


def _set_up_styles(document: Any, zoom: int) -> None:
    """Set the text and dimension styles in inches, where ezdxf's are in millimeters."""
    # Arial is on every drafter's machine, and has the widths of the font that we measure.
    style = document.styles.add(TEXT_STYLE, font="arial.ttf")
    style.set_extended_font_data("Arial")
    style.dxf.last_height = MIN_TEXT_HEIGHT * zoom
    header, dimensions = document.header, document.dimstyles.get("Standard")
    sizes = {name: inches * zoom for name, inches in _DIMENSION_SIZES.items()}
    for name, value in (sizes | {"dimdsep": ord(".")}).items():
        dimensions.dxf.set(name, value)
        header[f"${name.upper()}"] = value
    header["$DIMSTYLE"] = dimensions.dxf.name
    header["$TEXTSTYLE"] = TEXT_STYLE
    header["$TEXTSIZE"] = MIN_TEXT_HEIGHT * zoom
    header["$MEASUREMENT"] = 0
    header["$LWDISPLAY"] = 1
    header["$PSVPSCALE"] = 1  # LibreCAD prints at this scale, and prints nothing at 0


def _set_up_layout(document: Any, page: Page) -> None:
    width, height = size = page.box.width * page.zoom, page.box.height * page.zoom
    middle = (width / 2, height / 2)
    document.modelspace().reset_extents((0, 0, 0), (*size, 0))
    document.modelspace().reset_limits((0, 0), size)
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (0, 0, 0), (*size, 0)
    document.set_modelspace_vport(height * 1.05, middle).dxf.aspect_ratio = width / height
    document.layouts.rename("Layout1", "Sheet")
    layout = document.layouts.get("Sheet")
    layout.page_setup(size, (0, 0, 0, 0), "inch", name=f"ANSI_full_bleed_{_PAPERS[page.paper]}")
    document.layers.add(_VIEWPORT_LAYER, plot=False)
    settings = {"layer": _VIEWPORT_LAYER, "flags": _LOCKED}
    layout.add_viewport(middle, size, middle, height, dxfattribs=settings)
