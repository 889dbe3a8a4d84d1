"""Merges the forms of one axiom."""

from ..model.parts import bare
from ..model.statement import Pair, parse, text_of
from .sides import Forms


def merged_forms(base: Forms, ours: Forms, theirs: Forms) -> tuple[Forms, bool]:
    """The forms with both sides' edits made, and whether those edits clash."""
    if ours in (base, theirs):
        return theirs, False
    if theirs == base:
        return ours, False
    if not ours or not theirs:
        return ours | theirs, True
    if max(map(len, (base, ours, theirs))) == 1:
        return _merged_annotations(min(base, default=None), min(ours), min(theirs))
    forms = (ours | theirs) - (base - ours) - (base - theirs)
    plain = frozenset({bare(min(ours))})
    return forms - plain or plain, bool(base - ours - theirs - plain) and ours - base != theirs - base


def _notes(text: str | None) -> set[Pair]:
    pair = parse(text).pair if text else None
    return set(pair.annotations if pair else ())


def _merged_annotations(base: str | None, ours: str, theirs: str) -> tuple[Forms, bool]:
    before, mine, yours = map(_notes, (base, ours, theirs))
    replaced = {note.predicate for note in before - mine - yours}
    clashes = any(note.predicate in replaced for note in (mine ^ yours) - before)
    statement = parse(ours)
    assert statement.pair
    notes = tuple((mine | yours) - (before - mine) - (before - yours))
    return frozenset({text_of(statement._replace(pair=statement.pair._replace(annotations=notes)))}), clashes
