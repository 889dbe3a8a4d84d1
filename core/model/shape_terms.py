"""SHACL's vocabulary, and how to tell a statement or an entity that uses it."""

from collections.abc import Iterable

from . import vocabulary as v
from .accessors import iris_in, triple_of
from .statement import Anonymous, Node, Pair
from .types import Iri, StatementText, Term

dash = v.Namespace("http://datashapes.org/dash#")

TARGETS = v.sh.terms("targetClass targetNode targetSubjectsOf targetObjectsOf target")
# These are for people and forms. No validator's verdict depends on them.
NON_VALIDATING = (
    v.sh.terms("name description order group defaultValue message labelTemplate suggestedShapesGraph")
    | dash.terms("editor viewer propertyRole hidden readOnly abstract")
    | v.BUILT_IN_ANNOTATIONS
)
_NOUNS: dict[Term | None, str] = {v.sh("PropertyShape"): "property shape", v.sh("NodeShape"): "node shape"}
# What has one of these is a query, a rule or a form's heading, and no shape.
_OF_OTHER_THINGS = NON_VALIDATING | v.sh.terms(
    "select ask construct prefixes declare prefix namespace parameter validator nodeValidator propertyValidator "
    "returnType condition subject predicate object entailment shapesGraph deactivated"
)


def is_shacl(term: Term) -> bool:
    """Tells whether a term is SHACL's, or one of DASH, which adds constraints to it."""
    return term in v.sh or term in dash


def uses_shacl(statement: StatementText) -> bool:
    return (v.sh.iri in statement or dash.iri in statement) and any(map(is_shacl, iris_in(statement)))


def is_anonymous_shape(node: Node | None) -> bool:
    return isinstance(node, Anonymous) and any(is_shacl(pair.predicate) for pair in node.pairs)


def shape_noun(statements: Iterable[StatementText]) -> str | None:
    """Returns what to call the entity of which these statements are made, if it is a shape."""
    nouns = set()
    for statement in filter(uses_shacl, statements):
        if triple := triple_of(statement):
            nouns.add(_noun_by(*triple[1:]))
    return next((noun for noun in _NOUNS.values() if noun in nouns), None)


def _noun_by(predicate: Iri, value: Term | None) -> str | None:
    if predicate == v.TYPE:
        return _NOUNS.get(value)
    if predicate == v.sh("path"):
        return "property shape"
    if predicate in v.sh and predicate not in _OF_OTHER_THINGS:
        return "node shape"
    return None


def validating_part(pair: Pair) -> Pair | None:
    """Returns what a validator reads of a pair, or None if it reads nothing."""
    if pair.predicate in NON_VALIDATING:
        return None
    value = pair.value
    if isinstance(value, Anonymous):
        value = Anonymous(tuple(filter(None, map(validating_part, value.pairs))))
    return Pair(pair.predicate, value)
