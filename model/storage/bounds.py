"""The range of each stored number. It shuts out only the absurd, and the checks do the rest."""

from model.storage.limits import MAX_MILES, MAX_POSITION

_ANY = (-1e12, 1e12)
_POSITION = (-MAX_POSITION, MAX_POSITION)
_MPH = (1, 300)
_SECONDS = (0, 3_600)
_SIZE_FT = (0, 5_000)
_COUNT = (0, 24)

# By field name, which means the same in every kind of object.
_BOUNDS: dict[str, tuple[float, float]] = {
    "position": _POSITION,
    "start": _POSITION,
    "end": _POSITION,
    "from_position": _POSITION,
    "to_position": _POSITION,
    "other_position": _POSITION,
    "angle_deg": (-179, 179),
    "span": _POSITION,
    "breaks": _POSITION,
    "positions": _POSITION,
    "feet_per_inch": (1, 1_000_000),
    "mp": (-MAX_MILES, MAX_MILES),
    "offset_ft": (-10_000, 10_000),
    "size": (1, 100),
    "heads": (0, 6),
    "unit": (1, 6),
    "doll_arms": (0, 10),
    "height_in": (0, 1_200),
    "width_ft": _SIZE_FT,
    "length_ft": (0, 50_000),
    "clearance_ft": _SIZE_FT,
    "island_ft": _SIZE_FT,
    "height_ft": (1, 1_000),
    "skew_deg": (-80, 80),
    "gates": _COUNT,
    "flashers": _COUNT,
    "cantilevers": _COUNT,
    "pedestrian_gates": _COUNT,
    "passenger_mph": _MPH,
    "freight_mph": _MPH,
    "max_mph": _MPH,
    "grade_pct": (-30, 30),
    "degree": (0, 180),
    "dwell_s": _SECONDS,
    "buffer_s": _SECONDS,
    "response_s": _SECONDS,
    "preemption_s": _SECONDS,
    "time_locking_s": _SECONDS,
    "weight_tons": (1, 100_000),
    "power_hp": (10, 100_000),
    "tractive_effort_lbf": (100, 5_000_000),
    "service_brake_mphps": (0.01, 10),
    "benchmark_min": (0, 1_440),
    "exaggeration": (0.001, 10_000),
    "offsets_ft": (-10_000, 10_000),
    "subject_at_ft": (-MAX_MILES * 5280, MAX_MILES * 5280),
    "points_in": (-100, 100),
    "weight_mm": (0.05, 2.11),
    "text_height_in": (0.01, 10),
    "rotation_deg": (-360, 360),
    "cell_scale": (1e-6, 1e6),
    "dx_in": (-1_000, 1_000),
    "dy_in": (-1_000, 1_000),
}


def bounds_of(field: str) -> tuple[float, float]:
    """Return the lowest and highest number that a field of that name may hold."""
    return _BOUNDS.get(field, _ANY)
