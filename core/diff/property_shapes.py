"""Pairs the property shapes of one shape by their paths, whether they are named or not."""

from collections import defaultdict

from ..model import vocabulary as v
from ..model.accessors import predicate_of
from ..model.ontology import Ontology
from ..model.statement import Anonymous, Node, parse
from ..model.terms import is_iri
from ..model.types import StatementText
from .pairs import Edit, pair_closest

PROPERTY = v.sh("property")
_PATH = v.sh("path")


def links_property_shape(statement: StatementText) -> bool:
    return PROPERTY in statement and predicate_of(statement) == PROPERTY


def path_of(shape: Node, ontology: Ontology) -> Node | None:
    if isinstance(shape, Anonymous):
        return shape.value(_PATH)
    for statement in ontology.about(shape) if is_iri(shape) else ():
        if predicate_of(statement) == _PATH and (pair := parse(statement).pair):
            return pair.value
    return None


def pair_by_path(removed: list[StatementText], added: list[StatementText], old: Ontology, new: Ontology) -> list[Edit]:
    """Takes statements that each give a shape a property shape. Every one appears in exactly one edit."""
    by_path: dict[Node, tuple[list[StatementText], list[StatementText]]] = defaultdict(lambda: ([], []))
    for side, (statements, ontology) in enumerate(((removed, old), (added, new))):
        for statement in sorted(statements):
            pair = parse(statement).pair
            assert pair
            by_path[path_of(pair.value, ontology) or pair.value][side].append(statement)
    edits = []
    for olds, news in by_path.values():
        edits += pair_closest(olds, news)
    return edits
