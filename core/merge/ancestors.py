"""Reads the ancestor that git makes for a criss-cross merge, in which the driver has left conflict markers.

What lies between them was in dispute when the branches last met. Where they have settled it differently, it still is.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from ..errors import ReadError
from ..model.ontology import StatementSet, by_subject
from ..model.parts import bare
from ..model.types import StatementText
from ..syntax.read import read_quietly
from .conflicts import ConflictKind, Finding
from .renumber import renamed
from .text.markers import sides_of
from .three_way import Merge


class Ancestor(NamedTuple):
    # A document without markers.
    data: bytes
    # What is not in dispute.
    ontology: StatementSet
    disputed: Collection[StatementText] = ()


def read_ancestor(data: bytes, name: str, base_iri: str | None) -> Ancestor:
    """An empty document stands for no common ancestor."""
    if not data.strip():
        return Ancestor(data, StatementSet(set()))
    try:
        return Ancestor(data, read_quietly(data, name, base_iri).ontology())
    except ReadError as error:
        if error.line is None or (sides := sides_of(data)) is None:
            raise
    first, second = [read_quietly(side, name, base_iri) for side in sides]
    agreed = StatementSet(first.statements & second.statements, first.prefixes)
    return Ancestor(sides[0], agreed, disputed=first.statements ^ second.statements)


def raise_old_disputes(merge: Merge, ancestor: Ancestor) -> None:
    """Adds a conflict for each entity whose disputed statements differ between the sides, unless it has one."""
    axioms = {bare(renamed(statement, merge.carried)) for statement in ancestor.disputed}
    for conflict in merge.conflicts:
        axioms -= conflict.axioms
    differing = [axiom for axiom in axioms if merge.ours.forms[axiom] != merge.theirs.forms[axiom]]
    for entity, own in sorted(by_subject(differing).items()):
        summary = "an earlier conflict about it was settled in two ways"
        merge.add_conflict(Finding(ConflictKind.BOTH_CHANGED, entity, summary, set(own)))
