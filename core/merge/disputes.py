"""Brings up again what the common ancestors of a criss-crossed history disagree about."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ..model.types import Iri
from .conflicts import Conflict, ConflictKind, Finding
from .renumber import renamed
from .sides import Edits, Side


def renames_not_to_follow(disputes: Iterable[Conflict], ours: Side, theirs: Side) -> dict[tuple[Iri, Iri], bool]:
    """A side that kept the old IRI of a disputed rename has chosen it, so its edits are not carried to another."""
    answers = {}
    for dispute in disputes:
        if _is_rename_kept_by_one(dispute, ours, theirs):
            for rename in dispute.renames:
                answers[rename.old, rename.new] = False
    return answers


def open_disputes(disputes: Iterable[Conflict], edits: Edits, carried: Mapping[Iri, Iri]) -> Iterator[Finding]:
    """Finds the disputes that the two sides settled differently.

    The merged ancestor has what was there before a dispute. So without this, a side that went back to that would seem
    to have done nothing, and the other would win unasked.
    """
    for dispute in disputes:
        axioms = {renamed(axiom, carried) for axiom in dispute.axioms}
        if _is_rename_kept_by_one(dispute, edits.ours, edits.theirs):
            axioms = edits.naming(dispute.entity, *(rename.new for rename in dispute.renames))
        differing = {axiom for axiom in axioms if edits.ours.forms[axiom] != edits.theirs.forms[axiom]}
        if differing:
            yield Finding(
                kind=ConflictKind.BOTH_CHANGED,
                entity=carried.get(dispute.entity, dispute.entity),
                summary=f"an earlier conflict was settled in two ways: {dispute.summary}",
                axioms=differing,
                slot=dispute.slot,
                allows_both=not dispute.exclusive,
            )


def _is_rename_kept_by_one(dispute: Conflict, ours: Side, theirs: Side) -> bool:
    old = dispute.entity
    return dispute.asks_for_iri and ours.ontology.describes(old) != theirs.ontology.describes(old)
