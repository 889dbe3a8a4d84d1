"""Carries one side's edits over to the IRIs that the other side renamed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..diff.structural import Comparison
from ..model.ontology import StatementSet
from ..model.statement import mentioned
from ..review.renames import Answers, Renaming, find_renames
from .renumber import renamed


class Carried(NamedTuple):
    base: StatementSet
    ours: StatementSet
    theirs: StatementSet
    renames: dict[str, str]
    # For an entity that one side renamed and the other deleted or renamed otherwise, its new IRIs.
    disputed: dict[str, list[str]]


def _with(ontology: StatementSet, renames: Mapping[str, str]) -> StatementSet:
    if not renames:
        return ontology
    return StatementSet(
        {renamed(text, renames) for text in ontology.statements()}, ontology.prefixes, ontology.imported
    )


def _renaming(base: StatementSet, side: StatementSet, answers: Answers) -> tuple[Renaming, set[str]]:
    # Against a copy, since a comparison makes its old side lean on the new.
    comparison = Comparison(StatementSet(base.statements(), base.prefixes, base.imported), side)
    terms: set[str] = set()
    for text in (*comparison.removed, *comparison.added):
        terms |= mentioned(text)
    return find_renames(comparison, answers), terms


def carried(base: StatementSet, ours: StatementSet, theirs: StatementSet, answers: Answers) -> Carried:
    """The three states, with every rename made in all of them that touches what the other side edited."""
    (mine, my_terms), (yours, your_terms) = (_renaming(base, side, answers) for side in (ours, theirs))
    maps: tuple[dict[str, str], dict[str, str]] = {}, {}
    agreed, disputed = {}, {}
    for found, own, other, others, terms in (
        (maps[0], mine, theirs, yours, your_terms),
        (maps[1], yours, ours, mine, my_terms),
    ):
        for term in sorted(terms) if own else ():
            new, alternative = own.forward(term), others.forward(term)
            if new == term:
                continue
            if new == alternative:
                agreed[term] = new
            elif alternative != term or (base.describes(term) and not other.describes(term)):
                disputed[term] = sorted({new, alternative} - {term})
            elif not other.describes(new):
                found[term] = new
    renames = maps[0] | maps[1]
    return Carried(_with(base, renames | agreed), _with(ours, maps[1]), _with(theirs, maps[0]), renames, disputed)
