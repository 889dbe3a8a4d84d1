"""Follows a side's change to the `idspace` lines of an OBO header, which gives every id with that prefix a new IRI."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..model.ontology import StatementSet
from ..model.replacement import with_iris_renamed
from ..model.scans import all_iris_in
from ..model.terms import iri, iri_value
from ..model.types import Iri
from ..syntax.obo.terms import Identifiers


class States(NamedTuple):
    """The three ontologies of a merge."""

    base: StatementSet
    ours: StatementSet
    theirs: StatementSet


def with_shared_id_spaces(states: States) -> States:
    """Returns the states as they read under the merged header. A prefix that the sides set in two ways is left."""
    for prefix in sorted({*states.base.prefixes, *states.ours.prefixes, *states.theirs.prefixes}):
        old, ours, theirs = (state.prefixes.get(prefix) for state in states)
        if ours != old and theirs in (old, ours):
            states = _following(states, states.ours, prefix)
        elif theirs != old and ours == old:
            states = _following(states, states.theirs, prefix)
    return states


def _following(states: States, mover: StatementSet, prefix: str) -> States:
    before = Identifiers("", dict(states.base.prefixes))
    after = Identifiers("", dict(mover.prefixes))
    in_use = all_iris_in(mover.statements())
    if _local_ids(in_use, before, prefix) and not _local_ids(in_use, after, prefix):
        # The side only spells the same IRIs in another way.
        return states

    moved = []
    for state in states:
        moves = {}
        if state.prefixes.get(prefix) != mover.prefixes.get(prefix):
            # What the side still has under its old IRI is spelt out in full, and does not depend on the line.
            for term, local in _local_ids(all_iris_in(state.statements()) - in_use, before, prefix).items():
                moves[term] = iri(after.iri(f"{prefix}:{local}"))
        moved.append(_with_moves(state, moves))
    return States(*moved)


def _local_ids(terms: set[Iri], identifiers: Identifiers, prefix: str) -> dict[Iri, str]:
    """Returns the terms that have an id with this prefix, each with what follows the colon."""
    namespace = identifiers.idspaces.get(prefix)
    found = {}
    for term in terms:
        value = iri_value(term)
        if namespace and value.startswith(namespace):
            found[term] = value.removeprefix(namespace)
        elif not namespace and prefix in value and (id_ := identifiers.id(value)).startswith(f"{prefix}:"):
            found[term] = id_.removeprefix(f"{prefix}:")
    return found


def _with_moves(state: StatementSet, moves: Mapping[Iri, Iri]) -> StatementSet:
    """The ids stay as they are, unlike in a rename."""
    if not moves:
        return state
    statements = {with_iris_renamed(statement, moves) for statement in state.statements()}
    return StatementSet(statements, state.prefixes, state.imported)
