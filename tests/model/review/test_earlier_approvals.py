"""The design here was approved and issued by the release that wrote format version 1.

Users' files hold digests like its own. If one of these tests fails, mend the digest or the
migration: never make the file again.
"""

import shutil
from pathlib import Path

import pytest

from model.review.issues import current_issue
from model.storage.file import load, save
from tests.export.sets.sets import wayside
from tests.model.review.lines import moved

APPROVED = Path(__file__).parents[2] / "formats" / "approved-by-version-1.wayside"


@pytest.fixture
def path(tmp_path):
    return shutil.copyfile(APPROVED, tmp_path / "line.wayside")


def test_the_approval_and_the_issue_hold_before_and_after_saving(path, capsys):
    for _ in range(2):
        assert "Approved by KL on 2026-01-04" in wayside(capsys, "approve", path, "--status")
        assert current_issue(load(path)).revision == "0"
        save(load(path), path)


def test_the_approval_covers_a_reissue(path, capsys):
    wayside(capsys, "reissue", path, "--date", "2026-02-02", "--sheets", "cover")
    assert [issue.checker for issue in load(path).review.issues] == ["KL", "KL"]
    wayside(capsys, "approve", path, "--status")


def test_an_edit_voids_the_approval(path, capsys):
    save(moved(load(path), "24", 1), path)
    assert "void" in wayside(capsys, "approve", path, "--status", status=1)
    assert current_issue(load(path)) is None
