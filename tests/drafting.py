"""Shapes and a small library of cells, for tests."""

import ezdxf

from model.design.drafting import Drawn
from model.edits.shapes import add_shape, add_sheet_shape
from model.units import from_feet


def draw(design, form, *points, subject=None, **look):
    """Each point is feet along the line and feet to its right."""
    points = [(from_feet(feet), offset) for feet, offset in points]
    return add_shape(design, Drawn(id="", form=form, **look), points, subject)


def draw_on(design, sheet, form, *points, **look):
    return add_sheet_shape(design, Drawn(id="", form=form, **look), sheet, points)


def write_library(path, units=1, per_inch=1):
    """BUNGALOW is 0.6 x 0.3 in about its middle, which is drawn at (10, 10). POLE has an attribute.

    SIG1 stands upright, 0.4 in high.
    """
    document = ezdxf.new("R2010", units=units)
    document.layers.add("RR-BLDG", lineweight=50)

    def at(x, y):
        return x * per_inch, y * per_inch

    house = document.blocks.new("BUNGALOW", base_point=at(10, 10))
    corners = [at(9.7, 9.85), at(10.3, 9.85), at(10.3, 10.15), at(9.7, 10.15)]
    house.add_lwpolyline(corners, close=True, dxfattribs={"layer": "RR-BLDG"})
    house.add_line(at(9.7, 10), at(10.3, 10))
    pole = document.blocks.new("POLE")
    pole.add_circle((0, 0), 0.05 * per_inch)
    pole.add_line(at(-0.1, 0), at(0.1, 0))
    pole.add_attdef("NUMBER", at(0.14, -0.04), "P-0", dxfattribs={"height": 0.08 * per_inch})
    signal = document.blocks.new("SIG1")
    signal.add_line(at(-0.06, 0), at(0.06, 0))
    signal.add_line((0, 0), at(0, 0.26))
    signal.add_lwpolyline([at(-0.07, 0.26), at(0.07, 0.26), at(0, 0.4)], close=True)
    document.saveas(path)
    return path
