"""Keeps a session's analysis up to date, off the interface thread."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import TypeAlias

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from model.analysis.analysis import Analysis
from model.checkpoints import checkpoint, checkpoint_hook
from model.design import Design
from model.phases import at_phase
from widgets.session import Session

Analyzer: TypeAlias = Callable[[Design, Analysis | None], Analysis]

_PHASES_AHEAD = 8
_LONGEST_FRAME_S = 0.02
_LEAST_TURN_S = 0.003  # or a quick mouse would keep the chart from following


def _analyze(design: Design, previous: Analysis | None) -> Analysis:
    from model.reuse.reanalyze import reanalyze  # late, so that the window need not wait for it

    return reanalyze(design, previous)


class FramePriority:
    """Pauses the analysis while a frame is drawn: briefly, and with time to run in between."""

    def __init__(self) -> None:
        self._clear = threading.Event()
        self._clear.set()
        self._cleared_at = self._claimed_at = -math.inf

    def claim(self) -> None:
        """Pause the analysis for a frame, unless it has had too little time since the last."""
        now = time.monotonic()
        if self._clear.is_set() and now - self._cleared_at >= _LEAST_TURN_S:
            self._claimed_at = now
            self._clear.clear()

    def release(self) -> None:
        """Let the analysis go on."""
        if not self._clear.is_set():
            self._cleared_at = time.monotonic()
            self._clear.set()

    def wait(self) -> None:
        """Block the calling thread until the frame is drawn, or has taken too long."""
        if not self._clear.is_set():
            self._clear.wait(self._claimed_at + _LONGEST_FRAME_S - time.monotonic())


class BackgroundAnalysis(QObject):
    """Analyzes the session's design in a worker thread, skipping snapshots that it fell behind on.

    A result for an outdated snapshot is dropped, unless its drag is still going on: the mouse is
    always ahead of the analysis, and the chart has to follow it.
    """

    state_changed = Signal()
    _finished = Signal(object)
    _prepared = Signal(object)

    def __init__(self, session: Session, analyzer: Analyzer = _analyze) -> None:
        super().__init__(session)
        self._session = session
        self._analyzer = analyzer
        self._pool = ThreadPoolExecutor(1, "analysis")
        self._running: Design | None = None
        self._follows_drag = False
        self._held = self._stopped = False
        self._latest: Analysis | None = None
        self._at_rest: Analysis | None = None  # what a cancelled drag goes back to
        # The last of each phase, by its place in the order. Going to a phase starts from its own.
        self._of_phase: dict[int, Analysis | None] = {}
        # Freeing an old analysis takes milliseconds. Held here, it is freed in the worker.
        self._recent: deque[Analysis] = deque(maxlen=3)
        self._failed: Design | None = None
        self._frame_priority = FramePriority()
        # A timer of no length fires once all that is waiting to be painted has been.
        self._painted = QTimer(self, singleShot=True, interval=0)
        self._painted.timeout.connect(self._start)
        self._finished.connect(self._take_result, Qt.ConnectionType.QueuedConnection)
        self._prepared.connect(self._take_prepared, Qt.ConnectionType.QueuedConnection)
        session.design_changed.connect(self._on_design_changed)
        session.replaced.connect(self._of_phase.clear)
        session.frame_begun.connect(self._wait_for_frame)

    @property
    def failed(self) -> bool:
        """Whether the analysis of the design now shown raised an exception."""
        return self._failed is self._session.design

    @property
    def is_idle(self) -> bool:
        """Whether nothing is running, and nothing is about to."""
        return self._running is None and not self._painted.isActive()

    def hold(self) -> None:
        """Start nothing until `release`."""
        self._held = True

    def release(self) -> None:
        """Let analyses start again after `hold`."""
        self._held = False
        self._start()

    def stop(self) -> None:
        """Wait for the running analysis to end, and start no other."""
        self._stopped = True
        self._pool.shutdown()

    def _on_design_changed(self) -> None:
        session = self._session
        if session.design is session.committed:
            self._follows_drag = False
        if self._at_rest is not None and self._at_rest.design is session.design:
            session.set_analysis(self._at_rest)
        self._wait_for_frame()
        self.state_changed.emit()

    def _wait_for_frame(self) -> None:
        self._frame_priority.claim()
        self._painted.start()

    def _start(self) -> None:
        """Analyze the latest design, unless an analysis is running or none is needed."""
        session = self._session
        self._frame_priority.release()
        if self._held or self._stopped or self._running is not None:
            return
        if session.analysis_is_current or self.failed:
            self._prepare_a_phase()
            return
        self._running = session.design
        self._follows_drag = session.design is not session.committed
        staging = session.design.staging
        previous = (staging and self._of_phase.get(staging.steps_done)) or self._latest
        future = self._pool.submit(self._work, session.design, previous)
        future.add_done_callback(self._finished.emit)

    def _prepare_a_phase(self) -> None:
        """Analyze a nearby phase that has not been in view yet, so that going to it is quick."""
        design = self._session.committed
        if design.staging is None or self._session.design is not design:
            return
        here, names = design.staging.steps_done, design.staging.names
        nearest = sorted(range(len(names)), key=lambda step: abs(step - here))[:_PHASES_AHEAD]
        if (step := next((s for s in nearest if s not in self._of_phase), None)) is not None:
            self._of_phase[step] = None
            self._running, self._follows_drag = at_phase(design, names[step]), False
            future = self._pool.submit(self._work, self._running, None)
            future.add_done_callback(self._prepared.emit)

    def _take_prepared(self, future: Future[Analysis]) -> None:
        """Keep a nearby phase's analysis. A failure is reported when that phase comes into view."""
        self._running = None
        if future.exception() is None:
            self._remember(future.result())
        self._painted.start()

    def _remember(self, analysis: Analysis) -> None:
        if staging := analysis.design.staging:
            self._of_phase[staging.steps_done] = analysis

    def _work(self, design: Design, previous: Analysis | None) -> Analysis:
        """Return the analysis, with what the views will need of it. This runs in the worker."""
        checkpoint_hook.set(self._frame_priority.wait)
        analysis = self._analyzer(design, previous)
        for prepare in tuple(self._session.preparations):
            checkpoint()
            with suppress(Exception):  # the view will meet the fault again, and the others go on
                prepare(analysis)
        self._recent.append(analysis)
        return analysis

    def _take_result(self, future: Future[Analysis]) -> None:
        """Give a finished analysis to the session, if it is still wanted."""
        session = self._session
        design, self._running = self._running, None
        if self._stopped:
            return
        try:
            analysis = self._latest = future.result()
        except Exception:
            # No chart at all is safer than that of an older design.
            self._failed, self._latest = design, None
            session.set_analysis(None)
            raise
        else:
            self._remember(analysis)
            if design is session.committed:
                self._at_rest = analysis
            if design is session.design or self._follows_drag:
                session.set_analysis(analysis)
        finally:
            self._painted.start()
            self.state_changed.emit()
