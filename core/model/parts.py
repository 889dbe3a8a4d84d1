"""An annotated axiom as RDF holds it: a bare triple, and a separate structure that annotates it."""

import re
from collections.abc import Iterable

from . import vocabulary as v
from .statement import Anonymous, Pair, Statement, parse, plain_parts, text_of
from .terms import is_iri, is_literal
from .types import Iri, StatementText

_REIFICATION_TYPES = (Pair(v.TYPE, v.AXIOM), Pair(v.TYPE, v.ANNOTATION))
_LIKE_A_PROPERTY = re.compile(r"[|;] (<[^ >]*>)")


def is_annotated(text: StatementText) -> bool:
    if " {| " not in text:
        return False
    pair = parse(text).pair
    return bool(pair and pair.annotations)


def annotating_properties(text: StatementText) -> set[Iri]:
    """Returns the properties of a statement's annotations, and of theirs."""
    pair = parse(text).pair if " {| " in text else None
    waiting = list(pair.annotations) if pair else []
    for annotation in waiting:
        waiting += annotation.annotations
    return {annotation.predicate for annotation in waiting}


def possible_annotating_properties(texts: Iterable[StatementText]) -> set[Iri]:
    """Returns IRIs among which are all `annotating_properties`, without parsing anything."""
    ends = [text[text.index(" {| ") :] for text in texts if " {| " in text]
    return set(_LIKE_A_PROPERTY.findall("".join(ends)))


def bare(text: StatementText) -> StatementText:
    """Returns the statement without its annotations."""
    if " {| " not in text:
        return text
    if parts := plain_parts(text):
        return " ".join(parts[:3])  # type: ignore[return-value]
    statement = parse(text)
    if statement.pair is None:
        return text
    return text_of(statement.without_annotations())


def reification(text: StatementText) -> StatementText:
    """Returns the `owl:Axiom` of an annotated statement, standing alone."""
    statement = parse(text)
    assert statement.subject is not None
    assert statement.pair
    pairs = (
        Pair(v.TYPE, v.AXIOM),
        Pair(v.SOURCE, statement.subject),
        Pair(v.PROPERTY, statement.pair.predicate),
        Pair(v.TARGET, statement.pair.value),
        *statement.pair.annotations,
    )
    return text_of(Statement(Anonymous(pairs), graph=statement.graph))


def reattached(text: StatementText) -> StatementText:
    """Returns the annotated statement that a lone reification stands for, and any other statement as it is."""
    if text[0] != "[" or v.TARGET not in text:
        return text
    statement = parse(text)
    node = statement.subject
    if statement.pair or not isinstance(node, Anonymous):
        return text
    ends = [node.values(part) for part in v.REIFYING]
    if any(len(values) != 1 for values in ends):
        return text
    [subject], [predicate], [value] = ends
    annotations = []
    for pair in node.pairs:
        if pair.predicate not in v.REIFYING and pair not in _REIFICATION_TYPES:
            annotations.append(pair)
    if not annotations or is_literal(subject) or not is_iri(predicate):
        return text
    return text_of(Statement(subject, Pair(predicate, value, tuple(annotations)), graph=statement.graph))
