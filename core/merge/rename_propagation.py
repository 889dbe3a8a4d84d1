"""Carries one side's edits over to the IRIs that the other side renamed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..diff.structural import Comparison
from ..model.ontology import StatementSet
from ..model.types import Iri
from ..review.renames import Answers, find_renames
from .conflicts import ConflictKind, Finding, SideRename
from .renumber import renamed
from .sides import Edits, Side


class Aligned(NamedTuple):
    """The two sides, with every rename made in all three states that touches what the other side edited."""

    ours: Side
    theirs: Side
    carried: dict[Iri, Iri]
    renames: list[SideRename]
    disputed: dict[Iri, list[Iri]]


def _with(ontology: StatementSet, renames: Mapping[Iri, Iri]) -> StatementSet:
    if not renames:
        return ontology
    statements = {renamed(text, renames) for text in ontology.statements()}
    return StatementSet(statements, ontology.prefixes, ontology.imported)


def aligned(ours: Side, theirs: Side, answers: Answers) -> Aligned:
    base = ours.base
    mine, yours = (
        find_renames(Comparison(base, side.ontology, (side.removed_statements, side.added_statements)), answers)
        for side in (ours, theirs)
    )
    maps: tuple[dict[Iri, Iri], dict[Iri, Iri]] = {}, {}
    agreed, disputed = {}, {}
    for found, own, other, others in ((maps[0], mine, theirs, yours), (maps[1], yours, ours, mine)):
        for term in sorted(other.mentioning) if own else ():
            new, alternative = own.forward(term), others.forward(term)
            if new == term:
                continue
            if new == alternative:
                agreed[term] = new
            elif alternative != term or (base.describes(term) and not other.ontology.describes(term)):
                disputed[term] = sorted({new, alternative} - {term})
            elif not other.ontology.describes(new):
                found[term] = new
    renames = maps[0] | maps[1]
    if renames or agreed:
        base = _with(base, renames | agreed)
        ours = Side(ours.name, base, _with(ours.ontology, maps[1]))
        theirs = Side(theirs.name, base, _with(theirs.ontology, maps[0]))
    return Aligned(ours, theirs, renames, [], disputed)


def rename_findings(states: Aligned, edits: Edits) -> Iterator[Finding]:
    for entity, news in sorted(states.disputed.items()):
        how = "renamed in two ways" if len(news) > 1 else "renamed on one side and deleted on the other"
        summary = f"{how}: {' and '.join(edits.names.prefixed(new) for new in news)}"
        yield Finding(ConflictKind.BOTH_CHANGED, entity, summary, edits.naming(entity, *news))
