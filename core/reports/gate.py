"""Whether a change may be merged without a second look."""

from __future__ import annotations

from typing import NamedTuple

from ..checks.faults import Level
from ..diff.folders import is_incomplete
from ..phrases import counted
from ..review.changes import Grade
from .content import Report


class Gate(NamedTuple):
    """The mildest grade and level that fail. With None, none does."""

    grade: Grade | None = Grade.BREAKING
    level: Level | None = Level.ERROR


class Verdict(NamedTuple):
    # Why it fails, and why it cannot be judged in full.
    reasons: list[str]
    doubts: list[str]


def judge(report: Report, gate: Gate) -> Verdict:
    reasons = []
    if gate.grade and report.has_change_as_grave_as(gate.grade):
        reasons.append(
            "a breaking change" if gate.grade is Grade.BREAKING else f"a change that is {gate.grade} or worse"
        )
    if gate.level and (faults := report.faults.as_grave_as(gate.level)):
        worse = "" if gate.level is Level.ERROR else " or worse"
        reasons.append(f"{counted(len(faults), 'new fault')} of the level {gate.level}{worse}")
    doubts = []
    if is_incomplete(report.review.unreadable):
        doubts.append("a file that changed cannot be read")
    if gate.grade and report.imports.gap:
        doubts.append("an import is no longer at hand")
    if gate.level and report.faults.failures_for(gate.level):
        doubts.append("some of the project's checks did not run")
    return Verdict(reasons, doubts)
