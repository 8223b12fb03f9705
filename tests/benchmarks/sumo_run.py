"""The same line and train in Eclipse SUMO's rail model.

SUMO is given the limits, heights and stops of the line, and tables of the train's effort and
resistance. It does its own integration, braking, and keeping to a limit with the whole train.
"""

import os
import subprocess
from bisect import bisect_right
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

from model.headways.performance import Dynamics
from model.units import FPS_PER_MPH

METERS = 0.3048
KILONEWTONS = 0.0044482216
KILOGRAMS = 907.18474


def is_installed():
    return find_spec("sumo") is not None


def _tool(name, folder, *arguments):
    home = Path(find_spec("sumo").origin).parent
    command = [home / "bin" / name, "--xml-validation", "never", *arguments]
    environment = os.environ | {"SUMO_HOME": str(home)}
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)


def _write(path, root, children):
    element = ElementTree.Element(root)
    for tag, attributes, *inner in children:
        child = ElementTree.SubElement(element, tag, {k: str(v) for k, v in attributes.items()})
        for inner_tag, values in inner:
            ElementTree.SubElement(child, inner_tag, {k: str(v) for k, v in values.items()})
    ElementTree.ElementTree(element).write(path)


def prepare(folder, design, trip):
    """For a service that starts at a bumper. Curves go in as grade: the line is laid straight."""
    course, train, running = trip.course, trip.train, design.standard.headway.running
    (section,) = course.sections
    slopes = [(g.start, g.end, g.grade_pct / 100 * section.direction.sign) for g in design.grades]
    slopes += [
        (c.start, c.end, c.degree * running.curve_lb_per_ton_degree / 2000) for c in design.curves
    ]
    slopes = [
        (*sorted(section.distance_to(at) / 100 for at in ends), slope) for *ends, slope in slopes
    ]
    first, last = 0, course.length / 100
    cuts = {edge for span in (*slopes, *trip.limits) for edge in span[:2] if first < edge < last}
    cuts = sorted({first, last, *cuts})
    nodes, edges, height = [("node", {"id": 0, "x": 0, "y": 0, "z": 0})], [], 0
    for number, (near, far) in enumerate(pairwise(cuts)):
        middle = (near + far) / 2
        height += (far - near) * sum(slope for a, b, slope in slopes if a < middle < b)
        place = {"x": (far - first) * METERS, "y": 0, "z": height * METERS}
        nodes.append(("node", {"id": number + 1, **place}))
        mph = min(mph for a, b, mph in trip.limits if a < middle < b)
        lane = {"speed": mph * FPS_PER_MPH * METERS, "length": (far - near) * METERS}
        edges.append(
            ("edge", {"id": number, "from": number, "to": number + 1, "allow": "rail", **lane})
        )
    _write(folder / "line.nod.xml", "nodes", nodes)
    _write(folder / "line.edg.xml", "edges", edges)
    files = ("-n", "line.nod.xml", "-e", "line.edg.xml", "-o", "line.net.xml")
    _tool("netconvert", folder, *files, "--no-internal-links", "--precision", "4")

    def on_edge(feet):
        number = min(bisect_right(cuts, feet), len(edges)) - 1
        return number, (feet - cuts[number]) * METERS

    dynamics, speeds = Dynamics(train, running), range(160)
    kind = {
        "id": "train",
        "vClass": "rail",
        "carFollowModel": "Rail",
        "trainType": "custom",
        "length": train.length_ft * METERS,
        "mass": train.weight_tons * KILOGRAMS,
        "massFactor": 1 + running.rotating_mass_pct / 100,
        "maxSpeed": speeds[-1] * METERS,
        "decel": dynamics.braking_fps2 * METERS,
        "speedFactor": 1,
        "speedDev": 0,
        "speedTable": " ".join(str(fps * METERS) for fps in speeds),
        "tractionTable": " ".join(str(dynamics.tractive_lb(v) * KILONEWTONS) for v in speeds),
        "resistanceTable": " ".join(str(dynamics.resistance_lb(v) * KILONEWTONS) for v in speeds),
    }
    start_edge, start_m = on_edge(trip.run.feet[0])
    route = ("route", {"edges": " ".join(map(str, range(start_edge, len(edges))))})
    stops = [
        ("stop", {"lane": f"{edge}_0", "endPos": meters, "duration": stop.dwell_s})
        for stop in trip.stops
        for edge, meters in [on_edge(stop.feet)]
    ]
    start = {"depart": 0, "departPos": start_m, "departSpeed": 0}
    vehicle = ("vehicle", {"id": "run", "type": "train", **start}, route, *stops)
    _write(folder / "run.rou.xml", "routes", [("vType", kind), vehicle])


def simulate(folder, step_s):
    """The seconds that the head takes to the end, and the wall-clock seconds of SUMO's stepping."""
    inputs = ("-n", "line.net.xml", "-r", "run.rou.xml", "--step-length", str(step_s))
    outputs = ("--tripinfo-output", "trip.xml", "--statistic-output", "statistics.xml")
    _tool("sumo", folder, *inputs, *outputs, "--no-step-log", "--precision", "4")
    trip = ElementTree.parse(folder / "trip.xml").find("tripinfo")
    clock = ElementTree.parse(folder / "statistics.xml").find("performance")
    return float(trip.get("duration")), float(clock.get("clockDuration"))
