"""Replacing IRIs in statements."""

from collections.abc import Callable
from typing import Any

from .accessors import is_network
from .collector import statements_of
from .expansion import Expander
from .normal_forms import triple_text
from .statement import TOKEN, Statement, parse, text_of
from .types import NO_IRI, Iri, StatementText, Term, split_terms


def lone_iri(value: Term) -> Iri | None:
    """Returns the IRI that a triple's value is or has as its datatype, or NO_IRI if it has none.

    `value` is all that follows the predicate. The answer is None if that may be more than one term.
    """
    if value[0] == '"' and value[-1] == '"':
        return NO_IRI
    if " " in value:
        return None
    if value[-1] == ">":
        return value[value.rfind("<") :]  # type: ignore[return-value]
    return NO_IRI


def substituted(text: StatementText, replace: Callable[[Iri], Iri]) -> StatementText:
    """Returns the canonical text of a statement with `replace` applied to each IRI, datatypes among them."""
    subject, predicate, rest = split_terms(text, " ", 2)
    # Most statements are plain triples, which need no parsing.
    is_one_term = rest[0] == rest[-1] == '"' or (rest[0] in '<"' and " " not in rest)
    if subject[0] == "<" and is_one_term:
        return triple_text(replace(subject), replace(predicate), _substituted_token(rest, replace))
    changed: Any = " ".join([_substituted_token(token, replace) for token in TOKEN.findall(text)])
    if changed == text:
        return text
    statement = parse(changed)
    if statement.network:
        statement = _relabelled(statement)
    return text_of(statement)


def _substituted_token(token: str, replace: Callable[[Any], Iri]) -> str:
    if token[0] == "<":
        return replace(token)
    if token[0] == '"' and token[-1] == ">":
        quoted, _, datatype = token.rpartition("^^")
        return f"{quoted}^^{replace(datatype)}"
    return token


def _relabelled(network: Statement) -> Statement:
    """Folds a network again, since its canonical labels depend on the IRIs around them."""
    texts = statements_of(Expander().quads(network))
    text = min(texts, key=lambda each: not is_network(each))
    return parse(text)._replace(copy=network.copy)
