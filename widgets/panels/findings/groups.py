"""Sorts findings into the groups that the panel lists."""

from collections.abc import Collection
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from model.analysis.analysis import Analysis
from model.design import Design
from model.findings import SEVERITIES, Finding
from model.review.waivers import waiver_state
from model.wording import counted

WAIVED = "waived"
# A finding is listed under its severity, unless it is waived.
CATEGORIES = (*SEVERITIES, WAIVED)
ICONS = {"error": "error", "warning": "warning", "note": "info", WAIVED: "waive"}
_RULE = attrgetter("rule")


class GroupKey(NamedTuple):
    category: str
    rule: str


def identity(finding: Finding) -> tuple[object, ...]:
    """Return a key that stays the same while a finding gets better or worse."""
    return finding.rule, finding.objects, finding.topic


def rule_title(rule: str) -> str:
    """Return a rule's name as a heading: `Track code` for `track-code`."""
    return rule.replace("-", " ").capitalize().replace("Twc", "TWC")


def place_text(design: Design, finding: Finding) -> str:
    return "" if finding.position is None else design.stationing.mp_text(finding.position)


def unnamed_subject(finding: Finding) -> str:
    """Return the finding's subject, or a blank if its message names that already."""
    is_named = all(name in finding.message for name in finding.subject.split(", "))
    return "" if is_named else finding.subject


def count_text(category: str, count: int) -> str:
    """Return a count in words, such as `1 error`, `3 warnings` or `2 waived`."""
    return counted(count, category, WAIVED if category == WAIVED else "")


def by_category(analysis: Analysis) -> dict[str, list[Finding]]:
    """Return the findings under their severities, with the waived ones apart."""
    found: dict[str, list[Finding]] = {category: [] for category in CATEGORIES}
    for finding in analysis.findings:
        waived = waiver_state(analysis.design, finding).status == WAIVED
        found[WAIVED if waived else finding.severity].append(finding)
    return found


def tally(category: str, findings: list[Finding]) -> int:
    """Return the count to show: each error counts, but in other categories each rule once."""
    return len(findings) if category == "error" else len(set(map(_RULE, findings)))


def grouped(
    analysis: Analysis, categories: Collection[str], query: str
) -> dict[GroupKey, list[Finding]]:
    """Return the findings that hold every word of `query`, worst first and then by rule."""
    words = query.casefold().split()
    groups: dict[GroupKey, list[Finding]] = {}
    for category, findings in analysis.derived(by_category).items():
        if category in categories:
            matches = (f for f in findings if not words or _holds(analysis.design, f, words))
            for rule, group in groupby(sorted(matches, key=_RULE), _RULE):
                groups[GroupKey(category, rule)] = list(group)
    return groups


def _holds(design: Design, finding: Finding, words: list[str]) -> bool:
    parts = (finding.rule, rule_title(finding.rule), finding.subject, finding.message)
    text = " ".join((*parts, finding.clause, place_text(design, finding))).casefold()
    return all(word in text for word in words)
