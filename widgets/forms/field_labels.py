"""What forms call a field, and what they say about it."""

import re

_UNITS = {
    "ft": "ft",
    "in": "in",
    "s": "s",
    "min": "min",
    "mph": "mph",
    "mphps": "mph/s",
    "pct": "%",
    "deg": "°",
    "tons": "tons",
    "hp": "hp",
    "mm": "mm",
    "lbf": "lbf",
}
_LABELS = {
    "mp": "Milepost",
    "from_mp": "From MP",
    "to_mp": "To MP",
    "other_mp": "Other MP",
    "size": "Frog number",
    "dot_number": "DOT number",
    "job_no": "Job number",
    "increasing_direction": "Mileposts increase to the",
    "four_aspect": "Four-aspect signaling",
    "overlap": "Extra Stop signals",
    "by_sight": "Running by sight",
    "absolute_heads": "Heads, absolute signal",
    "approach_heads": "Heads, approach signal",
    "other_heads": "Heads, other signals",
    "style": "Head style",
    "timetable": "Speed column",
    "max_mph": "Top speed (mph)",
    "marker": "Marker lights",
    "rate_per_grade_mphps": "Rate per 1% (mph/s)",
    "even": "Even numbers toward",
    "feet_per_added_s": "Feet per added second",
    "journal_lb_per_ton": "Journals (lb per ton)",
    "journal_lb_per_axle": "Journals (lb per axle)",
    "flange_lb_per_ton_mph": "Flanges (lb per ton per mph)",
    "lead_air_lb_per_mph2": "Air, leading car (lb per mph²)",
    "car_air_lb_per_mph2": "Air, other cars (lb per mph²)",
    "curve_lb_per_ton_degree": "Curves (lb per ton per degree)",
}
_TIPS = {
    "Drawn.text": "Type \\n for a new line. A cell's lines fill its attributes in turn.",
    "Drawn.text_height_in": "The height of a capital at 11 x 17. Under 0.07 in it is hard to read.",
    "Drawn.points": "Separate them with semicolons. On the plan: 22.95 30R; @200 10L. On a sheet, "
    "inches across and up: 2 3; 4.5 3.",
    "Drawn.follows": "The name of an object, such as 4S Palm. The shape moves with it.",
    "LibraryCell.cell_scale": "Inches at 11 x 17 for each unit of the library's drawing.",
    "rotation_deg": "The angle, counterclockwise.",
    "mp": "A milepost such as 22.95, a station such as 1211+76, or @+100 to move it 100 ft.",
    "lever": "Switches of one lever in a control point move together.",
    "angle_deg": "From increasing mileposts on its track to those on the other, toward the right.",
    "frogs": "Movable frogs lie normal for its track, and reversed for the other.",
    "shifts.offset_ft": "The offset that the track reaches at To MP, and keeps.",
    "devices.to_mp": "The far end of a bridge or a fence.",
    "devices.direction": "The direction of the trains that it acts on.",
    "offset_ft": "Positive to the right, looking toward increasing mileposts.",
    "signals.offset_ft": "The clear distance from the center of its own track.",
    "signals.side": "The side of the track, as the crew sees it.",
    "signals.heads": "Blank follows the standard, or more if the chart needs them.",
    "signals.height_in": "The top of a dwarf or mast, or the underside of a bridge or cantilever.",
    "signals.doll_arms": "Unsignaled tracks between the mast and the track governed.",
    "signals.dark_lower_heads": "Trailing reds are not lit.",
    "permissive_limit_s": "The longest that a signal may stay at Stop behind a train.",
    "turnouts.no_clearing": "Trains may not clear the main here, so it may need no lock.",
    "signals.pinned": "Signal placement leaves it where it is.",
    "turnouts.from_mp": "The point of switch. The far end moves with it.",
    "turnouts.to_mp": "The far end. A track that ends there moves with it.",
    "turnouts.size": "Changing it sizes the turnout anew, from its point of switch.",
    "control_point": "A name that is new makes a control point.",
    "control_points.from_mp": "Blank follows its signals and turnouts.",
    "control_points.to_mp": "Blank follows its signals and turnouts.",
    "stations.offset_ft": "To the platform's center: right is positive. Blank serves every track.",
    "crossings.width_ft": "The width of the road, measured square to it.",
    "skew_deg": "0 is square. Positive when the road's lower end on the plan lies to the right.",
    "island_ft": "The island circuit's length on each track. Approaches end at its edge.",
    "flashers": "Masts with flashing lights, those of gates included. 0, with no other device, "
    "is a crossing with signs only.",
    "structures.height_ft": "The clearance above top of rail. A bridge with one is a truss.",
    "structures.width_ft": "The clear width between its walls, piers or girders.",
    "structures.offset_ft": "To the middle of its width. Blank centers it on the tracks.",
    "speeds.track": "Blank means all tracks.",
    "speeds.direction": "Blank means both directions.",
    "grade_pct": "Positive when rising toward increasing mileposts.",
    "degree": "Such as 2.5 or 2°30'.",
    "hand": "Looking toward increasing mileposts.",
    "size_ft": "Width by length, such as 8x12.",
    "services.aspect": "What the following train is to see.",
    "four_aspect": "A Stop is announced at the second signal too.",
    "short_block_ft": "There is no advance warning behind a warning this close to its Stop.",
    "turnout_target": "Where a train must be down to a turnout's speed.",
    "overlap": "Further signals held at Stop behind an occupied block: 1 is double red.",
    "by_sight": "There is no warning aspect, so each signal must be seen in time.",
    "cab_signals": "Joints between control points are code change points.",
    "timetable": "Which of a speed limit's two figures this train obeys.",
    "BrakingCurve.max_mph": "The speed on track with no speed limit.",
    "reaction_s": "Run at full speed before the brakes act. With a table, it is the part of a "
    "stop that a speed reduction cannot save; 0 requires the whole stop.",
    "margin_on": "Whether the margin is added to the braking part only, or to the whole.",
    "grade_method": "A grade either changes the braking rate, or the length a stretch counts as.",
    "rising_divisor": "With 6, a rise of G% counts as (6 + G)/6 of its length.",
    "falling_divisor": "With 4, a fall of G% counts as (4 - G)/4 of its length.",
    "BrakingCurve.approach_ft": "Track in the rear that counts in the grade, unless it rises.",
    "overspeed_mph": "Added to the speed at which braking begins.",
    "table_is_level": "The table is for level track only. The formula then serves for grades, "
    "and at speeds that the table leaves out.",
    "marker": "Lamps have one more entry than the signal has heads: its marker.",
    "illustrative": "The figures are not the railroad's own. Findings and sheets say so.",
    "unconfirmed": "What no primary source settles.",
    "Aspect.lamps": "From the top down, such as Y/FG/R. Separate alternatives with commas.",
    "dwarf_lamps": "The same for a dwarf, each for exactly that number of heads. If no aspect has "
    "any, dwarfs read as high signals do.",
    "exact_heads": "Lamps are only for the number of heads that they list. Otherwise trailing "
    "reds are added or dropped to fit.",
    "repeats_diverging": "Repeat a warning to diverge where it lacks braking distance. This is "
    "unsafe, and is kept only so that older designs chart as they were issued.",
    "next_diverging": "Beside its speed at the next signal, be ready for that signal's turnouts.",
    "resumes": "With Holds: the speed allowed past the turnouts, if that is higher.",
    "advance": "It is the advance warning of four-aspect signaling, though it demands only a "
    "speed at the next signal.",
    "through": "The speed through the turnouts.",
    "next": "The speed at the next signal.",
    "second": "The speed at the second signal.",
    "entry": "A train must be down to this before it passes, on straight track too.",
    "holds": "The train keeps to the turnout speed as far as the next signal.",
    "running_next": "Crews also slow to this by the next signal. Braking takes no credit for it.",
    "steps_down": "When it may slow a train for a Stop, in place of a repeated warning.",
    "plate": "Shown only with, or only without, a number plate.",
    "to_yard": "Shown for routes that end in a spur, and for no others.",
    "unit": "The head whose lamp is out: 1 is the top.",
    "turnout": "The smallest frog number that allows this speed.",
    "Naming.automatic": "The pattern for signals outside control points.",
    "Naming.absolute": "The pattern for the absolute signals of a control point.",
    "main_branch": "{branch} on the main track, where two tracks converge.",
    "side_branch": "{branch} on the track that joins it.",
    "corridor": "Blank takes the initials of the subdivision.",
    "plates_on_all": "The materials list counts a number plate for absolute signals too.",
}
_TIPS |= {"from_mp": _TIPS["mp"], "to_mp": _TIPS["mp"]}
_KEY_BEFORE_CAUSE = re.compile(r"(^|, )([a-z_]+): ")


def label_of(key: str) -> str:
    """Return a field's label, such as `Offset (ft)` for `offset_ft`."""
    if key in _LABELS:
        return _LABELS[key]
    stem, _, last = key.rpartition("_")
    words = f"{stem} ({_UNITS[last]})" if stem and last in _UNITS else key
    return (words[:1].upper() + words[1:]).replace("_", " ")


def tip_of(owner: str, key: str) -> str:
    """Return a field's tooltip. `owner` is the table or the kind of record that has it."""
    return _TIPS.get(f"{owner}.{key}", _TIPS.get(key, ""))


def in_form_words(problem: str) -> str:
    """Return a cell's problem with the column's key replaced by its label."""
    return _KEY_BEFORE_CAUSE.sub(lambda found: f"{found[1]}{label_of(found[2])}: ", problem, 1)
