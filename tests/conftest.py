import gc
import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The editor's settings and recovery files stay out of the user's own folders.
_home = tempfile.TemporaryDirectory(prefix="wayside-tests-", ignore_cleanup_errors=True)
os.environ["WAYSIDE_HOME"] = _home.name

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_collection_in_other_threads(request):
    """A collection in a worker thread would destroy Qt objects there. The editor does the same."""
    if "qapp" in request.fixturenames:
        gc.disable()
    yield
    gc.enable()


@pytest.fixture(scope="session", autouse=True)
def empty_clipboard_at_exit():
    """The offscreen clipboard outlives Python, and crashes if it still holds data made there."""
    yield
    if (gui := sys.modules.get("PySide6.QtGui")) and gui.QGuiApplication.instance():
        gui.QGuiApplication.clipboard().clear()


@pytest.fixture(scope="session")
def peninsula():
    from model.examples import load_example

    return load_example("peninsula")


@pytest.fixture(scope="session")
def peninsula_analysis(peninsula):
    from model.analyze import analyze

    return analyze(peninsula)


@pytest.fixture
def samples():
    """Files from other people's programs, which are not ours to distribute."""
    if "WAYSIDE_SAMPLES" not in os.environ:
        pytest.skip("WAYSIDE_SAMPLES does not name a folder of outside samples")
    return Path(os.environ["WAYSIDE_SAMPLES"])
