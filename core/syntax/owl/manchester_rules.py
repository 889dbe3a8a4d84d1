"""Reads a SWRL rule in the Manchester syntax, as Protégé writes it."""

from ...model import vocabulary as v
from ...model.axioms import Arg, Construct
from ...model.terms import is_iri, is_literal
from .grammar import make
from .manchester_expressions import ExpressionParser

_BUILT_INS = v.Namespace("http://www.w3.org/2003/11/swrlb#")
_VARIABLES = "urn:swrl:var#"
_ATOM_WORDS = {"sameas": "SameIndividualAtom", "differentfrom": "DifferentIndividualsAtom"}


def read_rule(parser: ExpressionParser) -> Construct:
    """Reads what follows `Rule:`. Either side of the arrow may be empty."""
    body = []
    if parser.peek() != "->":
        body = parser.separated(lambda: _atom(parser))
    parser.expect("->")
    head = []
    if parser.peek() and not parser.peek().endswith(":"):
        head = parser.separated(lambda: _atom(parser))
    return make("DLSafeRule", make("Body", *body), make("Head", *head))


def _atom(parser: ExpressionParser) -> Construct:
    if name := _ATOM_WORDS.get(parser.peek().lower()):
        parser.take()
        return make(name, *_arguments(parser))
    is_range = parser.starts_data_range()
    predicate = parser.data_primary() if is_range else parser.primary()
    args = _arguments(parser)
    if len(args) > 2 or (is_iri(predicate) and predicate in _BUILT_INS):
        name = "BuiltInAtom"
    elif len(args) == 1:
        name = "DataRangeAtom" if is_range else "ClassAtom"
    elif parser.is_data_property(predicate) or is_literal(args[1]):
        name = "DataPropertyAtom"
    else:
        name = "ObjectPropertyAtom"
    return make(name, predicate, *args)


def _arguments(parser: ExpressionParser) -> list[Arg]:
    parser.expect("(")
    args = parser.separated(lambda: _argument(parser))
    parser.expect(")")
    return args


def _argument(parser: ExpressionParser) -> Arg:
    if not parser.accept("?"):
        return parser.value()
    token = parser.peek()
    if parser.is_name() and ":" not in token and not token.startswith("<"):
        return make("Variable", parser.document.iri(_VARIABLES + parser.take()))
    return make("Variable", parser.name())
