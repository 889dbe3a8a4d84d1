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
from ..model.statement import Quad, parse, text_of

IDENTIFIER = v.own("anonymousId")
IDENTIFIER_NAME = b"anonymousId"
_DECLARATIONS = {f"{IDENTIFIER} {v.TYPE} {v.owl(kind)}" for kind in ("ObjectProperty", "InverseFunctionalProperty")}
_SAID_OF_INDIVIDUALS = v.BUILT_IN_ANNOTATIONS | v.owl.terms("sameAs differentFrom")


def _individuals(quads: list[Quad]) -> dict[str, str]:
    """The blank nodes that are no expression, list or axiom, each with its graph."""
    nodes = {term: quad[3] for quad in quads for term in (quad[0], quad[2]) if term[0] == "_"}
    for subject, predicate, value, _ in quads:
        if predicate == v.TYPE:
            is_structure = is_reserved(value) and value not in (v.THING, v.owl("NamedIndividual"))
        else:
            is_structure = predicate in v.FACETS or (is_reserved(predicate) and predicate not in _SAID_OF_INDIVIDUALS)
        if is_structure:
            nodes.pop(subject, None)
    return nodes


def _derived(text: str, node: str) -> str:
    return f"<{uuid5(NAMESPACE_URL, f'{node} {text}').urn}>"


def _may_hold_individuals(text: str) -> bool:
    return text[0] != "<" or "[ " in text


def derived_identifiers(text: str) -> list[str]:
    """Those that enrichment gives to the anonymous individuals of a statement."""
    quads = Expander().quads(parse(text)) if _may_hold_individuals(text) else []
    return [_derived(text, node) for node in _individuals(quads)]


def enriched(statements: set[str]) -> set[str]:
    """An individual that has an identifier keeps it."""
    result = set()
    for text in statements:
        quads = Expander().quads(parse(text)) if _may_hold_individuals(text) else []
        known = {subject for subject, predicate, _, _ in quads if predicate == IDENTIFIER}
        new = [(n, IDENTIFIER, _derived(text, n), graph) for n, graph in _individuals(quads).items() if n not in known]
        result |= statements_of(quads + new) | _DECLARATIONS if new else {text}
    return result


def take_out_identifiers(statements: set[str]) -> dict[str, list[str]]:
    """Changes the statements to what they would be without identifiers, and returns which each had."""
    marked = sorted(text for text in statements if IDENTIFIER in text and _may_hold_individuals(text))
    statements.difference_update(marked, _DECLARATIONS)
    found: dict[str, list[str]] = defaultdict(list)
    for text in marked:
        quads = Expander().quads(parse(text))
        identifiers = {value for subject, predicate, value, _ in quads if predicate == IDENTIFIER and subject[0] == "_"}
        for bare in statements_of(quad for quad in quads if quad[1] != IDENTIFIER or quad[0][0] != "_"):
            statement = parse(bare)
            while bare in statements:
                statement = statement._replace(copy=statement.copy + 1)
                bare = text_of(statement)
            statements.add(bare)
            found[bare] += sorted(identifiers)
    # Editors declare every individual that they meet, and so the identifiers themselves.
    statements.difference_update(
        f"{each} {v.TYPE} {v.owl('NamedIndividual')}" for ids in found.values() for each in ids
    )
    return dict(found)
