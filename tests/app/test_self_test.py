import subprocess
import sys


def self_test(folder, sabotage=""):
    code = f"{sabotage}\nfrom app.cli.main import main; main(['self-test'])"
    command = [sys.executable, "-c", f"import sys; sys.path[:0] = {sys.path!r}\n{code}"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


def test_it_passes_without_pytest_and_leaves_nothing_behind(tmp_path):
    result = self_test(tmp_path, "sys.modules['pytest'] = None")
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.count("ok  ") == 9
    assert list(tmp_path.iterdir()) == []


def test_it_fails_on_a_broken_copy(tmp_path):
    result = self_test(tmp_path, "import widgets.session as s; s.Session.undo = lambda self: None")
    assert result.returncode == 1
    assert "FAILED  Drag a signal" in result.stdout
    assert "after Undo" in result.stdout
