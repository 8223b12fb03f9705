from model.design import Milepost, Stationing
from widgets.canvas.ticks import milepost_ticks


def test_ticks_follow_a_short_mile_and_an_equation():
    posts = [(0, 0), (1, 400_000), (1.5, 664_000), (3, 664_000)]
    stationing = Stationing(tuple(Milepost(mp=mp, position=at) for mp, at in posts))
    assert list(milepost_ticks(stationing, 0, 1_200_000, 1)) == [
        (0, 0),
        (400_000, 1),
        (664_000, 3),
        (1_192_000, 4),
    ]
