"""Finds the axioms that both sides took away, and that one or both replaced."""

from collections.abc import Iterable, Iterator

from ...model.facts import subjects
from ...model.ontology import by_subject
from ...model.types import Iri, StatementText
from ..conflicts import Combined, Finding
from ..inside.nodes import Mode
from ..inside.statements import Counterparts, join_statements, merge_statement
from ..sides import Side
from .context import Context


class _Successors:
    """Tells what one side edited an axiom into, looking only at the entities that the axiom is about."""

    def __init__(self, side: Side) -> None:
        self._removed = by_subject(side.removed)
        self._added = by_subject(side.added)
        self._counterparts: dict[tuple[Iri, ...], Counterparts] = {}

    def of(self, axiom: StatementText) -> StatementText | None:
        entities = tuple(subjects(axiom))
        if entities not in self._counterparts:
            self._counterparts[entities] = Counterparts(_about(self._removed, entities), _about(self._added, entities))
        return self._counterparts[entities].of(axiom)


def _about(axioms: dict[Iri, list[StatementText]], entities: Iterable[Iri]) -> set[StatementText]:
    found: set[StatementText] = set()
    for entity in entities:
        found.update(axioms.get(entity, ()))
    return found


def rewritten_twice(context: Context) -> Iterator[Finding]:
    ours, theirs = context.sides
    removed_by_both = ours.removed & theirs.removed
    if not removed_by_both:
        return
    our_successors = _Successors(ours)
    their_successors = _Successors(theirs)
    for axiom in sorted(removed_by_both):
        mine = our_successors.of(axiom)
        yours = their_successors.of(axiom)
        # A likely replacement is reason enough to ask, though never to merge.
        likely = (mine or ours.replacements.get(axiom), yours or theirs.replacements.get(axiom))
        news = list(filter(None, likely))
        if not news or _were_made_alike(context, news, is_certain=bool(mine and yours)):
            continue
        if len(news) == 1:
            yield context.edits.both_changed(axiom, "changed on one side and removed on the other", *news)
            continue
        finding = context.edits.both_changed(axiom, "changed in two ways", *news)
        if mine and yours and mine not in theirs.added and yours not in ours.added:
            finding = finding._replace(combined=_combined(context, axiom, mine, yours))
        yield finding


def _were_made_alike(context: Context, news: list[StatementText], *, is_certain: bool) -> bool:
    """Tells whether both sides hold the replacement. Where the pairing is a guess, one that they share will do."""
    are_shared = [bool(context.ours.forms[new] and context.theirs.forms[new]) for new in news]
    if is_certain:
        return all(are_shared)
    return any(are_shared)


def _combined(context: Context, base: StatementText, ours: StatementText, theirs: StatementText) -> Combined | None:
    if merged := merge_statement(base, ours, theirs):
        return Combined(frozenset({merged}), is_clean=True)
    merged = merge_statement(base, ours, theirs, Mode.LISTS_APART)
    if merged and context.edits.is_merged_by_lines(merged):
        return Combined(frozenset({merged}), is_clean=True)
    joined = join_statements(base, ours, theirs)
    if joined is None:
        return None
    return Combined(joined, is_clean=False)
