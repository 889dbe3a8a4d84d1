"""An annotated axiom as RDF holds it: a bare triple, and a separate structure that annotates it."""

from . import vocabulary as v
from .statement import Anonymous, Pair, Statement, parse, plain_parts, text_of

_REIFYING = (v.SOURCE, v.PROPERTY, v.TARGET)


def is_annotated(text: str) -> bool:
    return " {| " in text and bool((pair := parse(text).pair) and pair.annotations)


def bare(text: str) -> str:
    """The statement without its annotations."""
    if " {| " not in text:
        return text
    if parts := plain_parts(text):
        return " ".join(parts[:3])
    statement = parse(text)
    return text_of(statement._replace(pair=statement.pair._replace(annotations=()))) if statement.pair else text


def reification(text: str) -> str:
    """The `owl:Axiom` of an annotated statement, standing alone."""
    subject, pair, _, graph, _ = parse(text)
    assert subject is not None
    assert pair
    ends = map(Pair, _REIFYING, (subject, pair.predicate, pair.value))
    return text_of(Statement(Anonymous((Pair(v.TYPE, v.AXIOM), *ends, *pair.annotations)), graph=graph))


def reattached(text: str) -> str:
    """The annotated statement that a lone reification stands for. Any other statement is returned as it is."""
    if text[0] != "[" or v.TARGET not in text:
        return text
    node, pair, _, graph, _ = parse(text)
    if pair or not isinstance(node, Anonymous) or any(len(node.values(part)) != 1 for part in _REIFYING):
        return text
    subject, predicate, value = (node.values(part)[0] for part in _REIFYING)
    marks = (Pair(v.TYPE, v.AXIOM), Pair(v.TYPE, v.ANNOTATION))
    notes = tuple(note for note in node.pairs if note.predicate not in _REIFYING and note not in marks)
    is_triple = (
        isinstance(predicate, str) and predicate[0] == "<" and not (isinstance(subject, str) and subject[0] == '"')
    )
    return text_of(Statement(subject, Pair(str(predicate), value, notes), graph=graph)) if is_triple and notes else text
