"""Synonyms for the names of the tables and their columns."""


def _pairs(prefixes: str, nouns: str) -> str:
    """Return each prefix with each noun, in both orders, as a comma-separated list."""
    pairs = [(prefix, noun) for prefix in prefixes.split(", ") for noun in nouns.split(", ")]
    return ", ".join(f"{prefix} {noun}, {noun} {prefix}" for prefix, noun in pairs)


def _counted(nouns: str) -> str:
    """Return the nouns, and the headings for a count of them such as `no of gates`."""
    return f"{nouns}, {_pairs('no, no of, number of, count, qty', nouns)}"


_FROM = "from, beg, begin, beginning, start, starting, low, between"
_TO = "to, end, ending, high, and, thru"
_MP = "mp, milepost, mile, mileage"
_GROUPS = "mileposts, limits, location"  # over From and To
_STA = "sta, station, stationing"
_LINE = "line, line segment, line seg"
_OTHER = "other, crossing, foreign"
_ELEVATION = "elevation, elev, el"
_TRACK = "track, trk"
_SPEED = "speed, speeds, speed limit, limit, mas, max, max speed, maximum speed, authorized speed"
_PASSENGER = "passenger, psgr, pass, psg, pax, p"
_FREIGHT = "freight, frt, f"
_BOTH = "p/f, psgr/frt, pass/frt, passenger/freight"

TABLE_WORDS = {
    "line": "project, title block",
    "lines": "reference lines, line segments, subdivisions",
    "phases": "phase, cutovers",
    "mileposts": "milepost, mile posts, stationing",
    "territories": "territory",
    "tracks": "track",
    "shifts": "shift, track shifts",
    "links": "link, track links",
    "control_points": "control point, cps, interlockings",
    "turnouts": "turnout, switches, switch, crossovers",
    "diamonds": "diamond, railroad crossings at grade",
    "devices": "device, derails, detectors",
    "signals": "signal",
    "joints": "joint, insulated joints, ijs",
    "loops": "loop, twc loops",
    "houses": "house, bungalows, enclosures",
    "speeds": "speed, speed limits, mas",
    "grades": "grade, gradients, profile, elevations",
    "curves": "curve, curvature",
    "stations": "station, platforms",
    "crossings": "crossing, grade crossings, xings",
    "structures": "structure, bridges and tunnels",
    "obstructions": "obstruction",
    "exclusions": "exclusion",
    "trains": "train, consists",
    "services": "service",
    "notes": "",
    "dimensions": "",
}

# In any table that has the column.
COLUMN_WORDS = {
    "name": "id, label, designation",
    "mp": f"{_MP}, location, at mp, pvi mp",
    "from_mp": f"{_FROM}, bmp, mp 1, pc, pc mp, {_pairs(_FROM, _MP)}, {_pairs(_FROM, _GROUPS)}",
    "to_mp": f"{_TO}, emp, mp 2, pt, pt mp, {_pairs(_TO, _MP)}, {_pairs(_TO, _GROUPS)}",
    "track": f"trk, tracks, {_pairs(_TRACK, 'name, no, number, id')}",
    "from_track": _pairs(_FROM, _TRACK),
    "to_track": _pairs(_TO, _TRACK),
    "line": f"{_LINE}, line name, line no, line id, line segment no, reference line",
    "from_line": _pairs(_FROM, _LINE),
    "to_line": _pairs(_TO, _LINE),
    "other_line": _pairs(_OTHER, _LINE),
    "other_track": _pairs(_OTHER, _TRACK),
    "other_mp": _pairs(_OTHER, _MP),
    "built": "built in, phase built, built in phase, installed, installed in",
    "removed": "removed in, phase removed, removed in phase, retired, retired in",
    "angle_deg": "angle, crossing angle",
    "frogs": "frog, frog type, type",
    "lever": "lever no, lever number",
    "signaled": "signalled, signalized",
    "increasing_direction": "mileposts increase, mileposts increase to the, mp direction",
    "control_point": "cp, cp name, control pt, control point name, interlocking",
    "direction": "dir, direction of travel, direction of traffic, facing, bound",
    "kind": "type, class",
    "offset_ft": "offset, lateral offset",
    "from_end": "start end, begin end, low end",
    "to_end": "high end",
    "operation": "type, operated, control, switch type",
    "size": "frog, frog no, frog number, frog size, turnout size",
    "heads": "no of heads, number of heads, units",
    "style": "head style, head type",
    "mount": "mounting, structure",
    "size_ft": "size, dimensions",
    "passenger_mph": f"{_PASSENGER}, {_BOTH}, {_SPEED}, mph, maximum authorized speed, "
    f"timetable speed, {_pairs(_PASSENGER, _SPEED)}, {_pairs(_BOTH, _SPEED)}",
    "freight_mph": f"{_FREIGHT}, {_pairs(_FREIGHT, _SPEED)}",
    "reason": "remarks, remark, note, notes, comment, comments, description",
    "grade_pct": "grade, gradient, slope, grade to next, grade ahead, grade out, percent grade",
    "elevation_ft": f"{_ELEVATION}, top of rail, tor, {_pairs('tor, pvi', _ELEVATION)}",
    "from_elevation_ft": _pairs(_FROM, _ELEVATION),
    "to_elevation_ft": _pairs(_TO, _ELEVATION),
    "degree": "degrees, deg, curvature, dc, doc, "
    + _pairs("degree, degrees, deg, degree of, degrees of, deg of", "curve, curv, curvature"),
    "limits": "range, mp limits, milepost limits, mp range, milepost range, mileposts",
    "minutes": "min, mins",
    "seconds": "sec, secs",
    "radius_ft": "radius, r",
    "hand": "direction, dir, side, l/r, curve direction, curve dir, curve hand, direction of curve",
    "dwell_s": "dwell, dwell time",
    "local_stop": "local",
    "clearance_ft": "clearance, clearance distance",
    "dot_number": "dot, crossing id, dot crossing no, dot crossing number, inventory no, fra no, "
    "dot no, dot id, usdot, usdot no, usdot number",
    "buffer_s": "buffer, buffer time",
    "response_s": "response, response time, equipment response",
    "preemption_s": "preemption, preempt, advance preemption",
    "time_locking_s": "time locking",
    "height_in": "height",
    "height_ft": "height, clear height, vertical clearance",
    "width_ft": "width, clear width",
    "skew_deg": "skew, skew angle",
    "island_ft": "island, island length, island circuit, island circuit length",
    "gates": _counted("gates, gate arms, roadway gates"),
    "flashers": _counted("flashers, flashing lights, flasher masts"),
    "cantilevers": _counted("cantilevers, cants"),
    "pedestrian_gates": _counted("pedestrian gates, ped gates, sidewalk gates"),
    "length_ft": "length",
    "weight_tons": "weight, tons, tonnage",
    "power_hp": "power, hp, horsepower",
    "tractive_effort_lbf": "tractive effort, te",
    "service_brake_mphps": "service brake, brake rate, braking rate",
    "max_mph": "max, max speed",
    "benchmark_min": "benchmark",
    "feet": "ft, distance, true distance",
    "text": "note",
    "key": "field, item, property, setting",
    "railroad": "railway, rr",
    "subdivision": "sub, subdiv",
    "job_no": "job, job number",
    "description": "desc",
    "designer": "designed by",
}

# These hold feet, not miles, and count only where no column holds the milepost.
STATION_WORDS = {
    "mp": f"{_STA}, feet, {_pairs('pvi', _STA)}",
    "from_mp": _pairs(f"{_FROM}, pc", _STA),
    "to_mp": _pairs(f"{_TO}, pt", _STA),
    "other_mp": _pairs(_OTHER, _STA),
    "feet": _STA,
}

# What the rows of a table are: `Signal`, `Signal No.` and `Signal Type` head its name and kind.
NOUNS = {
    "lines": "line, line segment, subdivision",
    "phases": "phase, cutover, stage",
    "tracks": "track, trk",
    "diamonds": "diamond",
    "devices": "device",
    "control_points": "control point, cp",
    "turnouts": "turnout, switch, sw",
    "signals": "signal, sig",
    "joints": "joint, ij",
    "loops": "loop",
    "houses": "house",
    "stations": "station, platform",
    "crossings": "crossing, street, road, roadway",
    "structures": "structure, bridge, tunnel, overpass",
    "obstructions": "obstruction",
    "trains": "train",
    "services": "service",
}
