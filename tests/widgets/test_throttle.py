import pytest
from PySide6.QtCore import QObject

from widgets.throttle import Throttle


class Throttled:
    """Its interval passes only when it is told to."""

    def __init__(self, **options):
        self.owner, self.answers = QObject(), 0
        self.throttle = Throttle(self.owner, self.answer, 60_000, **options)

    def answer(self):
        self.answers += 1

    def let_the_interval_pass(self):
        if (timer := self.throttle._timer).isActive():
            timer.stop()
            timer.timeout.emit()


@pytest.mark.parametrize("at_rest", [False, True])
def test_a_lone_request_is_answered_at_once_and_only_once(qapp, at_rest):
    throttled = Throttled(at_rest=at_rest)
    throttled.throttle.request()
    assert throttled.answers == 1
    throttled.let_the_interval_pass()
    assert throttled.answers == 1
    throttled.throttle.request()
    assert throttled.answers == 2


@pytest.mark.parametrize("at_rest", [False, True])
def test_the_rest_of_a_run_gets_one_answer_and_is_never_lost(qapp, at_rest):
    throttled = Throttled(at_rest=at_rest)
    for _ in range(5):
        throttled.throttle.request()
    assert throttled.answers == 1
    throttled.let_the_interval_pass()
    assert throttled.answers == 2
    throttled.let_the_interval_pass()
    assert throttled.answers == 2


@pytest.mark.parametrize(("at_rest", "restarts"), [(False, 0), (True, 4)])
def test_only_one_that_waits_for_rest_is_put_off_by_more_requests(qapp, at_rest, restarts):
    throttled, starts = Throttled(at_rest=at_rest), []
    throttled.throttle.request()
    throttled.throttle._timer.start = lambda: starts.append(True)
    for _ in range(4):
        throttled.throttle.request()
    assert len(starts) == restarts
