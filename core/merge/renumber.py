"""Gives an entity another IRI."""

import re
from collections.abc import Callable, Mapping

from ..model.accessors import object_of, predicate_of
from ..model.replacement import with_iris_renamed, with_object
from ..model.terms import iri, iri_value, is_literal, lexical, literal, local_name
from ..model.types import Iri, StatementText, Term
from ..review.lifecycle import as_entity
from ..review.predicates import ALTERNATIVE_ID, REPLACEMENTS, SUGGESTIONS
from ..syntax.obo.terms import ID, Identifiers

_NUMBERED = re.compile(r"(.*?)(\d{1,18})")
# OBO spells these references as the text of an id.
_REFERRING = REPLACEMENTS | SUGGESTIONS
BY_ID = {ID, ALTERNATIVE_ID, *_REFERRING}


def next_free(entity: Iri, is_taken: Callable[[Iri], bool]) -> Iri:
    """Counts up from the number at the end of an IRI, or from `_1` after it, until an IRI is free."""
    if match := _NUMBERED.fullmatch(iri_value(entity)):
        stem, digits = match.groups()
    else:
        stem, digits = f"{iri_value(entity)}_", "1"
    number = int(digits)
    while True:
        number += 1
        candidate = iri(stem + str(number).zfill(len(digits)))
        if not is_taken(candidate):
            return candidate


def renamed(statement: StatementText, renames: Mapping[Iri, Iri]) -> StatementText:
    """Replaces IRIs in a statement, and with them the OBO ids that stand for them."""
    if predicate_of(statement) in BY_ID:
        statement = _with_id_renamed(statement, renames)
    return with_iris_renamed(statement, renames)


def _with_id_renamed(statement: StatementText, renames: Mapping[Iri, Iri]) -> StatementText:
    value = object_of(statement)
    if value is None or not is_literal(value):
        return statement
    for old, new in renames.items():
        if id_text(old) == value:
            return with_object(statement, value, id_text(new))
    return statement


def referred_to_by_id(statement: StatementText) -> set[Iri]:
    """Returns the entity that a statement such as OBO's `replaced_by` names by the text of its id, if it is one."""
    if predicate_of(statement) not in _REFERRING:
        return set()
    value = object_of(statement)
    if value is None or not is_literal(value) or (entity := as_entity(value)) is None:
        return set()
    return {entity}


def merged_away_by(statement: StatementText, id_spaces: Mapping[str, str]) -> set[Iri]:
    """Returns the term that an `alt_id` names. In OBO that one line also says that the term is obsolete."""
    if predicate_of(statement) != ALTERNATIVE_ID:
        return set()
    value = object_of(statement)
    if value is None or not is_literal(value):
        return set()
    return {iri(Identifiers("", dict(id_spaces)).iri(lexical(value)))}


def id_text(entity: Iri) -> Term:
    """Returns the literal in which OBO spells the id of an entity."""
    return literal(local_name(entity).replace("_", ":", 1))
