"""Lines with a service on them."""

from model.analyze import chart_and_verify
from model.design import Service, Train
from model.headways.study import headways_of
from tests.railroad import EAST, WEST, Railroad, on_line

FPS = 5280 / 3600
TRAIN = {
    "length_ft": 500,
    "weight_tons": 400,
    "power_hp": 8000,
    "tractive_effort_lbf": 80_000,
    "service_brake_mphps": 1.5,
}


def with_service(railroad, name="Fast", train=None, **fields):
    """The service has its name as its id. Its train holds 79 mph with ease."""
    railroad.add(Train, id=f"{name} train", name=f"{name} train", **TRAIN | (train or {}))
    best = railroad.design.standard.aspects[0].name
    usual = {"direction": EAST, "track": "MT1", "stops": "none", "aspect": best}
    return railroad.add(Service, id=name, name=name, train=f"{name} train", **usual | fields)


def result_of(railroad, name="Fast"):
    return chart_and_verify(railroad.design).derived(headways_of).services[name]


def rows_of(railroad, name="Fast"):
    return {row.signal.id: row for row in result_of(railroad, name).rows}


def ring(places=range(1_000, 30_000, 5_000), **service):
    """A track of 30,000 ft whose two ends are linked."""
    railroad = Railroad().track("MT1", 0, 30_000).speed(0, 30_000).link("MT1", 30_000, "MT1", 0)
    for number, feet in enumerate(places):
        railroad.signal(f"S{number}", "MT1", feet)
    return with_service(railroad, **service)


def balloon():
    r"""At 15 mph throughout. The loop is a line of its own, 8,000 ft long.

    E0 -- E1 -- E2 -- H -+----- link ---- L --.
    W0 -- W1 -- W2 --     \---- link -- X ----'
    """
    railroad = Railroad().line("Loop", 1).track("MT1", 0, 30_500).track("Leg", 30_300, 30_500, 15)
    railroad.track("Loop", on_line(1, 0), on_line(1, 8_000))
    railroad.speed(0, 30_500, 15, 15).speed(on_line(1, 0), on_line(1, 8_000), 15, 15)
    railroad.link("MT1", 30_500, "Loop", on_line(1, 0)).link(
        "Leg", 30_500, "Loop", on_line(1, 8_000)
    )
    railroad.turnout("1", 10, "MT1", 30_100, "Leg", 30_300, cp="A")
    for number, feet in enumerate((10_000, 18_000, 26_000)):
        railroad.signal(f"E{number}", "MT1", feet).signal(f"W{number}", "MT1", feet, WEST)
    railroad.signal("H", "MT1", 30_000, cp="A").signal("L", "Loop", on_line(1, 3_900))
    return with_service(railroad.signal("X", "Loop", on_line(1, 7_900), cp="A"))
