"""Small facts about how a term is spelt, for code that hands terms to other RDF tools."""

from .types import Term


def blank_label(term: Term) -> str:
    """Returns `b1` for `_:b1`."""
    return term[2:]


def blank_node(label: str) -> Term:
    return f"_:{label}"


def is_typed_literal(term: Term) -> bool:
    return term[0] == '"' and term[-1] == ">"
