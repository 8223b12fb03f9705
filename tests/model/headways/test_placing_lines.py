"""Signal placement on further lines, through links and among special work."""

import pytest
from click.testing import CliRunner

from app.cli.place_signals import command
from model.analyze import analyze
from model.errors import InputError
from model.placing import proposal_text
from model.placing.place import place_signals
from model.placing.request import Request
from model.storage.file import from_bytes, to_bytes
from model.units import along_line, from_feet, line_origin, to_feet
from tests.model.headways.lines import ring
from tests.model.headways.test_placing import FIRST, GAP, LAST, gap_filled, line, place, places_of
from tests.railroad import on_line
from tests.rewrites import cut_line


def feet_of(proposal):
    """Where signals stand between the control points, as on the line before it was cut."""
    feet = {abs(to_feet(along_line(s.position))) for s in proposal.after.design.signals}
    return sorted(each for each in feet if FIRST < each < LAST)


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("cut_ft", [13_000, 21_100, 35_000])
def test_a_link_before_within_or_beyond_the_stretch_changes_nothing(cut_ft, flipped):
    def position(feet):
        return (
            from_feet(feet)
            if feet < cut_ft
            else line_origin(1) + from_feet(feet) * (1 - 2 * flipped)
        )

    design = cut_line(line(GAP).design, from_feet(cut_ft), flipped=flipped)
    start, end = sorted(map(position, (FIRST, LAST)))
    request = Request(start=start, end=end, headway_min=4.1, services=("East", "West"))
    proposal = place_signals(analyze(design), request)
    assert proposal.is_met
    usual = places_of(gap_filled())
    # The line is the same from either end, so the mirror image is as good a layout.
    assert feet_of(proposal) in (usual, [FIRST + LAST - feet for feet in reversed(usual)])
    assert [f.message for f in proposal.after.findings if f.severity == "error"] == []


def test_signals_that_move_over_a_link_still_face_their_trains():
    design = cut_line(line([19_500, 20_600, 28_500]).design, from_feet(21_100), flipped=True)
    span = {"start": from_feet(FIRST), "end": line_origin(1) - from_feet(LAST)}
    request = Request(headway_min=4.1, services=("East", "West"), **span)
    proposal = place_signals(analyze(design), request)
    assert [change.kind for change in proposal.changes] == ["Move"]
    moved = {signal.id for signal in proposal.changes[0].after}
    assert moved & {row.signal.id for row in proposal.rows("East")} == {"E20600"}


def test_a_closed_loop_is_mended_where_its_control_lines_run_past_the_link():
    railroad = ring((1_000, 5_500, 10_000, 14_500, 19_000, 28_000))
    request = Request(start=0, end=from_feet(30_000), headway_min=3.9, services=("Fast",))
    proposal = place_signals(analyze(railroad.design), request)
    assert proposal.is_met, list(proposal_text.bottleneck_sentences(proposal))
    assert proposal.changes


@pytest.mark.parametrize("what", ["shift", "bridge", "derail", "diamond"])
def test_no_signal_is_put_in_special_work(what):
    railroad = line(GAP)
    (usual,) = set(places_of(gap_filled())) - set(GAP)
    if what == "shift":
        railroad.shift("MT1", usual - 300, usual + 300, 10)
    elif what == "bridge":
        railroad.device("Draw", "movable-bridge", "MT1", usual - 300, usual + 300)
    elif what == "derail":
        railroad.device("3", "derail", "MT1", usual + 20)
    else:
        railroad.line("Other", 1).track("O", on_line(1, 0), on_line(1, 9_000))
        railroad.diamond("X", "MT1", usual + 20, "O", on_line(1, 4_000))
    (added,) = set(places_of(place(railroad, 4.1))) - set(GAP)
    assert abs(added - usual) >= (300 if what in ("shift", "bridge") else 80)


def test_the_command_takes_the_line_of_each_milepost(tmp_path):
    source, output = tmp_path / "in.wayside", tmp_path / "out.wayside"
    source.write_bytes(to_bytes(cut_line(line(GAP).design, from_feet(13_000))))

    def run(*more):
        words = [str(source), "--headway", "4.1", "--service", "East", "-o", str(output)]
        return CliRunner().invoke(command, [*words, "--to-mp", "6.25", *more])

    assert "Cut MP 4." in run("--line", "cut", "--from-mp", "2.84").output
    assert len(from_bytes(output.read_bytes(), "out").signals) == len(line(GAP).design.signals) + 2
    assert "is met" in run("--to-line", "Cut", "--from-mp", "2.4").output
    refusal = run("--line", "Nowhere", "--from-mp", "3").exception
    assert isinstance(refusal, InputError)
    assert "Use one of Main line, Cut" in str(refusal)
