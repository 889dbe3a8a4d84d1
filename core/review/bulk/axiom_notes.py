"""What a bulk edit did to the annotations on its axioms, where nearly all members agree on that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...model.accessors import predicate_of
from ...model.statement import pair_text, parse
from ...model.types import StatementText
from ...phrases import listed
from ..changes import Change
from ..review import Review
from .edits import USUAL_SHARE, BulkEdit, Fate, Outlier
from .rules import annotations_on
from .wording import Wording


class NoteEdit(NamedTuple):
    """The texts of the annotations that went from an axiom, and of those that came."""

    went: frozenset[str]
    came: frozenset[str]


def _note_edit(review: Review, change: Change) -> NoteEdit:
    old, new = review.aligned(change.edits[0])
    assert old
    assert new
    before, after = annotations_on(old).keys(), annotations_on(new).keys()
    return NoteEdit(frozenset(before - after), frozenset(after - before))


def usual_note_edit(review: Review, bulk: BulkEdit) -> NoteEdit | None:
    """Returns None if the members have values of their own."""

    def work() -> NoteEdit | None:
        counts: Counter[NoteEdit] = Counter()
        for change in bulk.changes:
            counts[_note_edit(review, change)] += 1
            # Each edit but the commonest stands for at least one member that is unusual.
            if len(counts) - 1 > (1 - USUAL_SHARE) * len(bulk.changes) + 1:
                return None
        [(commonest, count)] = counts.most_common(1)
        return commonest if count >= USUAL_SHARE * len(bulk.changes) else None

    return review.remembered(("usual edit of annotations", bulk), work)


def odd_members(review: Review, bulk: BulkEdit, wording: Wording) -> Iterator[Outlier]:
    """Yields the members that got other annotations than nearly all did."""
    usual = usual_note_edit(review, bulk)
    if usual is None:
        return
    for change in bulk.changes:
        came = _note_edit(review, change).came
        if came != usual.came:
            old, new = change.edits[0]
            assert new
            text = f"got {notes_said(review, wording, new, came)}, unlike most of these"
            yield Outlier(change.entity, Fate.OTHER, text, old, new)


def notes_said(review: Review, wording: Wording, statement: StatementText, texts: Iterable[str]) -> str:
    """Names some of the annotations on a statement, as in "source “A” on its definition"."""
    pair, predicate = parse(statement).pair, predicate_of(statement)
    assert pair
    assert predicate
    wanted = set(texts)
    said = []
    for note in pair.annotations:
        if pair_text(note) in wanted:
            said.append(f"{review.names(note.predicate)} {wording.node(note.value)}")
    return f"{listed(said)} on its {review.names(predicate)}"
