"""Takes a statement about a named subject apart, into pieces that can be compared between subjects."""

from typing import NamedTuple

from .statement import node_text, pair_text, parse, plain_parts
from .types import Iri, StatementText, Term, split_terms


class Claim(NamedTuple):
    """What a statement says of its subject."""

    subject: Iri
    predicate: Iri
    # An IRI, a literal, or the text of an expression.
    value: Term
    # A text that is equal for two statements if they have the same annotations and lie in the same graph.
    context: str


def claim_of(statement: StatementText) -> Claim | None:
    """Returns None if the subject is not an IRI."""
    if statement[0] != "<":
        return None
    if parts := plain_parts(statement):
        return Claim(*parts)
    subject, predicate, rest = split_terms(statement, " ", 2)
    if rest[-1] in "])":
        return Claim(subject, predicate, rest, "")
    _, pair, _, graph, copy = parse(statement)
    assert pair
    context = ""
    if pair.annotations:
        context = " ; ".join(sorted(map(pair_text, pair.annotations))) + " |}"
    if graph or copy > 1:
        context += f" {graph} {copy}"
    return Claim(subject, predicate, Term(node_text(pair.value, predicate)), context)
