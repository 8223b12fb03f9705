from msgspec.structs import replace

from tests.app.plain_line import plain_line
from widgets.session import Session
from widgets.throttle import DragDelay, Throttle


def rest(delayer):
    """Let its timer run out."""
    if delayer._timer.isActive():
        delayer._timer.stop()
        delayer._timer.timeout.emit()


def test_a_lone_request_is_answered_at_once_and_only_once(qapp):
    owner, answers = Session(plain_line()), []
    throttle = Throttle(owner, lambda: answers.append(1))
    throttle.request()
    assert len(answers) == 1
    rest(throttle)
    assert len(answers) == 1
    throttle.request()
    assert len(answers) == 2


def test_the_rest_of_a_run_is_put_off_gets_one_answer_and_is_never_lost(qapp):
    owner, answers, timers = Session(plain_line()), [], set()
    throttle = Throttle(owner, lambda: answers.append(1))
    for _ in range(5):
        throttle.request()
        timers.add(throttle._timer.timerId())  # a new one at each restart
    assert (len(answers), len(timers)) == (1, 5)
    rest(throttle)
    assert len(answers) == 2
    rest(throttle)
    assert len(answers) == 2


def test_work_in_a_drag_waits_until_the_mouse_rests_or_lets_go(qapp):
    session, answers = Session(plain_line()), []
    delay = DragDelay(session, session, lambda: answers.append(session.design))
    delay.request()
    assert answers == [session.committed]
    for end_of_wait in (lambda: rest(delay), session.cancel_preview):
        answers.clear()
        for _ in range(3):
            session.preview(replace(session.committed, signals=()))
            delay.request()
        assert answers == []
        end_of_wait()
        rest(delay)
        assert answers == [session.design]
