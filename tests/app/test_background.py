import contextvars
import threading
from types import SimpleNamespace

import pytest

from app import background as module
from app.background import BackgroundAnalysis, FramePriority
from model.analyze import analyze
from model.checkpoints import checkpoint_hook
from tests.app.plain_line import plain_line
from widgets.session import Session


class HeldAnalyzer:
    """Finishes one analysis each time that it is let."""

    def __init__(self):
        self.asked, self.threads, self.previous = [], set(), []
        self.gate = threading.Semaphore(0)
        self.fault = None

    def __call__(self, design, previous):
        self.asked.append(design)
        self.previous.append(previous)
        self.threads.add(threading.current_thread())
        assert self.gate.acquire(timeout=10)
        if self.fault:
            raise self.fault
        return SimpleNamespace(design=design)


@pytest.fixture
def rig(qtbot, qapp):
    session, analyzer, shown = Session(plain_line()), HeldAnalyzer(), []
    background = BackgroundAnalysis(session, analyzer)
    session.analysis_changed.connect(lambda: shown.append(session.analysis))

    session.design_changed.connect(lambda: qapp.processEvents())

    def finish_one():
        with qtbot.waitSignal(background.state_changed):
            analyzer.gate.release()
        qapp.processEvents()  # the next analysis starts once the result has been painted

    yield SimpleNamespace(**locals())
    analyzer.gate.release(10)
    background.stop()


def test_the_latest_edit_wins_and_outdated_results_are_dropped(rig):
    designs = [plain_line(feet) for feet in (21_000, 22_000, 23_000)]
    for design in designs:
        rig.session.apply("Move", design)
    rig.finish_one()
    assert rig.shown == []
    rig.finish_one()
    assert [analysis.design for analysis in rig.shown] == [designs[2]]
    assert rig.analyzer.asked == [designs[0], designs[2]]
    assert rig.analyzer.previous[1].design is designs[0]
    assert threading.current_thread() not in rig.analyzer.threads


def test_the_chart_follows_a_drag_that_stays_ahead_of_it(rig):
    designs = [plain_line(20_100 + 100 * step) for step in range(4)]
    rig.session.preview(designs[0])
    for design in designs[1:]:
        rig.session.preview(design)
        rig.finish_one()
    assert [analysis.design for analysis in rig.shown] == designs[:3]
    assert not rig.session.analysis_is_current


def test_a_cancelled_drag_is_back_at_once_and_its_late_result_is_dropped(rig):
    rig.session.apply("Move", plain_line(21_000))
    rig.finish_one()
    rig.session.preview(plain_line(22_000))
    rig.finish_one()
    rig.session.preview(plain_line(23_000))
    rig.session.cancel_preview()
    assert rig.session.analysis_is_current
    rig.finish_one()
    assert rig.session.analysis_is_current


def test_a_result_for_another_document_is_dropped_even_in_a_drag(rig):
    rig.session.preview(plain_line(21_000))
    rig.session.reset(plain_line(22_000))
    rig.session.preview(plain_line(23_000))
    rig.finish_one()
    assert rig.session.analysis is None


def test_a_failed_analysis_takes_the_old_chart_away_and_is_not_tried_again(rig, qtbot):
    rig.session.apply("Move", plain_line(21_000))
    rig.finish_one()
    rig.analyzer.fault = ZeroDivisionError()
    rig.session.apply("Move", plain_line(22_000))
    with qtbot.captureExceptions() as caught:
        rig.finish_one()
    assert caught[0][0] is ZeroDivisionError
    assert rig.session.analysis is None
    assert rig.background.failed
    assert len(rig.analyzer.asked) == 2
    rig.session.undo()
    assert rig.session.analysis_is_current
    assert not rig.background.failed


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def is_held_up(frame_priority):
    waiter = threading.Thread(target=frame_priority.wait)
    waiter.start()
    waiter.join(0.2)
    held_up = waiter.is_alive()
    frame_priority.release()
    waiter.join()
    return held_up


def test_the_analysis_waits_for_a_frame_but_has_a_turn_before_the_next(clock, monkeypatch):
    monkeypatch.setattr(module, "_LONGEST_FRAME_S", 60)
    frame_priority = FramePriority()
    frame_priority.claim()
    assert is_held_up(frame_priority)
    frame_priority.claim()
    assert not is_held_up(frame_priority)
    clock.now += 0.01
    frame_priority.claim()
    assert is_held_up(frame_priority)


def test_the_analysis_waits_from_a_move_of_the_mouse_until_it_is_painted(rig, monkeypatch):
    calls = []
    monkeypatch.setattr(FramePriority, "claim", lambda _: calls.append("claim"))
    monkeypatch.setattr(FramePriority, "release", lambda _: calls.append("release"))
    rig.session.frame_begun.emit()
    assert calls == ["claim"]
    rig.qtbot.waitUntil(lambda: calls == ["claim", "release"])


def test_a_frame_that_never_ends_does_not_hold_the_analysis_up(clock, monkeypatch):
    monkeypatch.setattr(module, "_LONGEST_FRAME_S", 60)
    frame_priority = FramePriority()
    frame_priority.claim()
    clock.now += 61
    assert not is_held_up(frame_priority)


def test_an_analysis_has_a_checkpoint_at_every_signal(peninsula):
    offers, context = [], contextvars.copy_context()
    context.run(checkpoint_hook.set, lambda: offers.append(True))
    context.run(analyze, peninsula)
    assert len(offers) > 2 * len(peninsula.signals)
