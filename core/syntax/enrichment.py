"""Blank-node enrichment: an inverse-functional identifier on each anonymous individual.

The identifiers are no part of a statement's identity, or adding them would change every anonymous individual. They
only say which statement became which. One that is given out is derived from the statement that it marks, so a version
saved without identifiers can still be matched with an enriched file made from it.
"""

from collections import defaultdict
from uuid import NAMESPACE_URL, uuid5

from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.collector import statements_of
from ..model.expansion import Expander
from ..model.screening import may_have_blank_nodes
from ..model.statement import Quad, parse, text_of
from ..model.terms import iri, is_blank
from ..model.triple_texts import join_triple
from ..model.types import Iri, StatementText, Term

IDENTIFIER = v.own("anonymousId")
# A document without these bytes has no identifiers.
IDENTIFIER_NAME = b"anonymousId"
_DECLARATIONS = {
    join_triple(IDENTIFIER, v.TYPE, v.owl("ObjectProperty")),
    join_triple(IDENTIFIER, v.TYPE, v.owl("InverseFunctionalProperty")),
}
_SAID_OF_INDIVIDUALS = v.BUILT_IN_ANNOTATIONS | v.owl.terms("sameAs differentFrom")
_NAMED_INDIVIDUAL = v.owl("NamedIndividual")


def derived_identifiers(statement: StatementText) -> list[Iri]:
    """Returns the identifiers that enrichment gives to the anonymous individuals of a statement."""
    if not may_have_blank_nodes(statement):
        return []
    return [_derived_identifier(statement, node) for node in _anonymous_individuals(_quads(statement))]


def enriched(statements: set[StatementText]) -> set[StatementText]:
    """Gives an identifier to each anonymous individual that has none."""
    result = set()
    for statement in statements:
        if may_have_blank_nodes(statement):
            result |= _with_identifiers(statement)
        else:
            result.add(statement)
    return result


def take_out_identifiers(statements: set[StatementText]) -> dict[StatementText, list[Term]]:
    """Changes the statements to what they would be without identifiers, and returns which each had."""
    marked = sorted(text for text in statements if IDENTIFIER in text and may_have_blank_nodes(text))
    statements.difference_update(marked, _DECLARATIONS)
    found: dict[StatementText, list[Term]] = defaultdict(list)
    for statement in marked:
        identifiers, other_quads = _split_off_identifiers(statement)
        for bare in statements_of(other_quads):
            copy = _unused_copy(bare, statements)
            statements.add(copy)
            found[copy] += sorted(identifiers)
    # Editors declare every individual that they meet, and so the identifiers themselves.
    for listed in found.values():
        for identifier in listed:
            statements.discard(f"{identifier} {v.TYPE} {_NAMED_INDIVIDUAL}")
    return dict(found)


def _quads(statement: StatementText) -> list[Quad]:
    return Expander().quads(parse(statement))


def _derived_identifier(statement: StatementText, node: Term) -> Iri:
    return iri(uuid5(NAMESPACE_URL, f"{node} {statement}").urn)


def _anonymous_individuals(quads: list[Quad]) -> dict[Term, Term]:
    """Returns the blank nodes that are no expression, list or axiom, each with its graph."""
    graphs = {}
    for subject, _, value, graph in quads:
        for node in filter(is_blank, (subject, value)):
            graphs[node] = graph
    for subject, predicate, value, _ in quads:
        if _marks_a_structure(predicate, value):
            graphs.pop(subject, None)
    return graphs


def _marks_a_structure(predicate: Iri, value: Term) -> bool:
    if predicate == v.TYPE:
        return is_reserved(value) and value not in (v.THING, _NAMED_INDIVIDUAL)
    return predicate in v.FACETS or (is_reserved(predicate) and predicate not in _SAID_OF_INDIVIDUALS)


def _with_identifiers(statement: StatementText) -> set[StatementText]:
    """Returns the enriched statement, with the declarations of the property if it gained an identifier."""
    quads = _quads(statement)
    identified = {subject for subject, predicate, _, _ in quads if predicate == IDENTIFIER}
    new_quads: list[Quad] = []
    for node, graph in _anonymous_individuals(quads).items():
        if node not in identified:
            new_quads.append((node, IDENTIFIER, _derived_identifier(statement, node), graph))
    if not new_quads:
        return {statement}
    return statements_of(quads + new_quads) | _DECLARATIONS


def _split_off_identifiers(statement: StatementText) -> tuple[set[Term], list[Quad]]:
    identifiers = set()
    other_quads = []
    for quad in _quads(statement):
        subject, predicate, value, _ = quad
        if predicate == IDENTIFIER and is_blank(subject):
            identifiers.add(value)
        else:
            other_quads.append(quad)
    return identifiers, other_quads


def _unused_copy(text: StatementText, taken: set[StatementText]) -> StatementText:
    """Numbers the statement as a copy if need be, since two individuals may differ in their identifiers alone."""
    statement = parse(text)
    while text in taken:
        statement = statement._replace(copy=statement.copy + 1)
        text = text_of(statement)
    return text
