"""What matters first, in a few lines. To add a line, add it in `lines_of`: every front then shows it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..checks.faults import Level
from ..diff.folders import is_incomplete
from ..model.names import printable
from ..model.types import Iri
from ..phrases import listed
from ..review.changes import Change, Grade
from ..review.file_notes import file_lines
from ..review.review import Review
from . import parts
from .topics import TOPICS, Topic, topic_of
from .values import Line, Part, Tone

_MOST_PARTS = 6


def lines_of(
    review: Review, changes: Sequence[Change], warnings: Mapping[Iri, Sequence[str]], *, is_filtered: bool
) -> list[Line]:
    """Returns the lines for some of a review's changes. Those after the warnings count each change exactly once."""
    lines = [
        _unreadable_line(review, is_changed=True),
        _breaking_line(review, changes),
        _faults_line(review, changes, is_filtered=is_filtered),
        _failed_checks_line(review),
        _warnings_line(review, changes, warnings),
    ]
    if not is_filtered:
        lines.append(_same_meaning_line(review, changes))
    lines += _topic_lines(review, changes)
    if not is_filtered:
        lines += [_files_line(review), _unreadable_line(review, is_changed=False)]
    return [line for line in lines if line]


def counted_line(topic: Topic, count: int, found: Sequence[Part], changes: Sequence[Change] = ()) -> Line | None:
    """Makes a line of a count and the first of its parts, or none if the count is 0."""
    if not count:
        return None
    return Line(
        topic=topic.name,
        tone=topic.tone,
        count=count,
        words=topic.singular if count == 1 else topic.plural,
        parts=found[:_MOST_PARTS],
        has_more=len(found) > _MOST_PARTS,
        changes=changes,
    )


def _unreadable_line(review: Review, *, is_changed: bool) -> Line | None:
    """A file that changed may hide anything. One that is the same on both sides hides no change."""
    paths = dict.fromkeys(printable(file.fault.file) for file in review.unreadable if file.is_changed == is_changed)
    if is_changed:
        tone, consequence = Tone.WARNING, "changed, but is left out of these counts"
    else:
        tone, consequence = Tone.WORDING, "is the same in both versions"
    topic = Topic("unreadable", tone, "unreadable file", "unreadable files")
    return counted_line(topic, len(paths), [Part(f"{path} {consequence}") for path in paths])


def _breaking_line(review: Review, changes: Sequence[Change]) -> Line | None:
    topic = Topic("breaking", Tone.BREAKING, "breaking change", "breaking changes")
    breaking = [change for change in changes if change.impact.grade is Grade.BREAKING]
    return counted_line(topic, len(breaking), parts.gravest_kinds(review, breaking), breaking)


def _faults_line(review: Review, changes: Sequence[Change], *, is_filtered: bool) -> Line | None:
    faults = review.faults.of(change.entity for change in changes) if is_filtered else review.faults
    tone = Tone.BREAKING if faults.as_grave_as(Level.ERROR) else Tone.WARNING
    faulty = [change for change in changes if change.entity in faults.by_entity]
    topic = Topic("faults", tone, "new fault", "new faults")
    return counted_line(topic, len(faults.found), parts.sorts_of_fault(review, faulty, faults.found), faulty)


def _failed_checks_line(review: Review) -> Line | None:
    topic = Topic("unchecked", Tone.WARNING, "problem with the checks", "problems with the checks")
    failures = review.faults.failures
    return counted_line(topic, len(failures), list(map(Part, failures)))


def _warnings_line(review: Review, changes: Sequence[Change], warnings: Mapping[Iri, Sequence[str]]) -> Line | None:
    topic = Topic("warnings", Tone.WARNING, "warning", "warnings")
    warned = [change for change in changes if change.entity in warnings]
    count = sum(map(len, warnings.values()))
    return counted_line(topic, count, parts.sorts_of_warning(review, warned, warnings), warned)


def _same_meaning_line(review: Review, changes: Sequence[Change]) -> Line | None:
    if reason := _why_meaning_is_same(review, changes):
        return Line(topic="same-meaning", tone=Tone.SAME, words="Same meaning", parts=[Part(reason)])
    return None


def _why_meaning_is_same(review: Review, changes: Sequence[Change]) -> str:
    """Returns nothing if the meaning changed, or if that is not known for sure."""
    if is_incomplete(review.unreadable) or review.masked:
        return ""
    if review.semantics:
        # The warnings of a semantic diff say what the reasoner had to do without.
        if review.raw or review.warnings:
            return ""
        return f"whatever follows from one version in {review.semantics} follows from the other"
    # A project may have graded a change as editorial, which does not keep it from changing the meaning.
    if any(change.impact.grade is not Grade.EDITORIAL or change.overridden for change in changes):
        return ""
    if not review.raw:
        return "both versions hold the same statements"
    return "no change alters what the axioms say"


def _topic_lines(review: Review, changes: Sequence[Change]) -> list[Line | None]:
    by_topic: dict[Topic, list[Change]] = defaultdict(list)
    for change in changes:
        by_topic[topic_of(change.kind)].append(change)
    lines = []
    for topic in TOPICS:
        if members := by_topic[topic]:
            lines.append(counted_line(topic, len(members), parts.of_topic(review, topic, members), members))
    return lines


def _files_line(review: Review) -> Line | None:
    if review.files is None or review.semantics:
        return None
    pairs = review.files.rearranged
    what = listed(sorted({pair.status for pair in pairs})).replace(" and ", " or ")
    topic = Topic("files", Tone.WORDING, f"file {what}", f"files {what}")
    return counted_line(topic, len(pairs), [Part(text) for text in file_lines(pairs)])
