"""What matters first, in a few lines. To add a line, add it in `lines_of`: every front then shows it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..checks.faults import Faults, Level
from ..diff.folders import is_incomplete
from ..model.names import printable
from ..model.types import Iri
from ..phrases import listed
from ..review.changes import Change, Grade
from ..review.file_notes import file_lines
from ..review.import_effects import ImportEffects
from ..review.review import Review
from . import parts
from .topics import TOPICS, Topic, topic_of
from .values import Line, Part, Tone

_MOST_PARTS = 6


class Findings(NamedTuple):
    """What a filter leaves of a review."""

    changes: Sequence[Change]
    # Those of the changes that are not muted, and how many others each property has.
    audible: Sequence[Change]
    muted: Mapping[Iri, int]
    warnings: Mapping[Iri, Sequence[str]]
    faults: Faults
    imports: ImportEffects
    is_filtered: bool


def lines_of(review: Review, found: Findings) -> list[Line]:
    """Returns the lines for some of a review's changes. Those after the warnings count each change exactly once."""
    changes = found.changes
    lines = [
        _unreadable_line(review, is_changed=True),
        _breaking_line(review, changes),
        _imports_line(review, found.imports),
        _imports_gap_line(found.imports),
        _faults_line(review, changes, found.faults),
        _failed_checks_line(found.faults),
        _warnings_line(review, changes, found.warnings),
    ]
    if not found.is_filtered and not _may_change_meaning(found.imports):
        lines.append(_same_meaning_line(review, changes))
    lines += _topic_lines(review, found.audible)
    lines.append(_muted_line(review, found))
    if not found.is_filtered:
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


def _imports_line(review: Review, imports: ImportEffects) -> Line | None:
    """Its parts lead to no rows, since no statement of the ontology's own changed with them."""
    effects = sorted(imports.effects, key=lambda effect: list(Grade).index(effect.impact.grade))
    is_breaking = any(effect.impact.grade is Grade.BREAKING for effect in effects)
    topic = Topic("imports", Tone.BREAKING if is_breaking else Tone.AXIOMS, "change in imports", "changes in imports")
    found = [Part(f"{review.names(effect.term)}: {effect.summary} ({effect.reach})") for effect in effects]
    return counted_line(topic, len(effects), found)


def _imports_gap_line(imports: ImportEffects) -> Line | None:
    topic = Topic("imports-missing", Tone.WARNING, "problem with the imports", "problems with the imports")
    return counted_line(topic, 1, [Part(imports.gap)]) if imports.gap else None


def _may_change_meaning(imports: ImportEffects) -> bool:
    return bool(imports.gap) or any(effect.impact.grade is not Grade.EDITORIAL for effect in imports.effects)


def _muted_line(review: Review, found: Findings) -> Line | None:
    if not found.muted:
        return None
    audible = set(found.audible)
    hidden = [change for change in found.changes if change not in audible]
    properties = sorted(found.muted, key=lambda each: (-found.muted[each], each))
    counts = [Part(f"{found.muted[each]:,} of “{review.names(each)}”") for each in properties]
    return counted_line(Topic("muted", Tone.WORDING, "muted change", "muted changes"), len(hidden), counts, hidden)


def _faults_line(review: Review, changes: Sequence[Change], faults: Faults) -> Line | None:
    tone = Tone.BREAKING if faults.as_grave_as(Level.ERROR) else Tone.WARNING
    faulty = [change for change in changes if change.entity in faults.by_entity]
    topic = Topic("faults", tone, "new fault", "new faults")
    return counted_line(topic, len(faults.found), parts.sorts_of_fault(review, faulty, faults.found), faulty)


def _failed_checks_line(faults: Faults) -> Line | None:
    topic = Topic("unchecked", Tone.WARNING, "problem with the checks", "problems with the checks")
    failures = faults.failures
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
        by_topic[topic_of(review, change)].append(change)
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
