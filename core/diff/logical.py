"""Counts the OWL logical axioms that a diff removes and adds, compared without their annotations."""

from collections.abc import Iterable

from ..model import facts as f
from ..model import vocabulary as v
from ..model.axioms import NON_LOGICAL, Arg, Construct, axiom_of, is_reserved
from ..model.ontology import Ontology
from ..model.statement import Anonymous, Pair, Statement, parse

_UNORDERED = ("EquivalentClasses", "ObjectIntersectionOf", "ObjectUnionOf")
_ASSERTING = {f.Kind.OBJECT_PROPERTY, f.Kind.DATA_PROPERTY}
_SORTS = {*_ASSERTING, f.Kind.ANNOTATION_PROPERTY, f.Kind.DATATYPE}


def logical_axiom(text: str, ontology: Ontology) -> Arg | None:
    if text[0] == "<":
        subject, predicate, _ = text.split(" ", 2)
        if predicate in v.RULE_PARTS:
            return _named_rule(subject, ontology)
        if predicate in v.BUILT_IN_ANNOTATIONS:
            return None
        if not is_reserved(predicate) and _ASSERTING.isdisjoint(ontology.kinds(predicate)):
            return None
    axiom = axiom_of(parse(text), ontology.kinds)
    return None if axiom is None or axiom.name in NON_LOGICAL else _bare(axiom)


def _named_rule(rule: str, ontology: Ontology) -> Arg | None:
    """A rule with an IRI is spread over several statements."""
    pairs = [pair for text in ontology.about(rule) if (pair := parse(text).pair) and pair.predicate in v.RULE_PARTS]
    axiom = axiom_of(Statement(Anonymous((Pair(v.TYPE, v.RULE), *pairs))), ontology.kinds)
    return axiom and _bare(axiom)


def _bare(arg: Arg) -> Arg:
    if not isinstance(arg, Construct):
        return arg
    args = [_bare(inner) for inner in arg.args]
    return Construct(arg.name, tuple(sorted(set(args), key=repr) if arg.name in _UNORDERED else args))


def logical_counts(old: Ontology, new: Ontology, removed: list[str], added: list[str]) -> tuple[int, int]:
    """Removed and added."""
    kept = _reinterpreted(old, new, removed + added)
    before, after = _axioms([*removed, *kept], old), _axioms([*added, *kept], new)
    return _count_missing(before, after, new), _count_missing(after, before, old)


def _reinterpreted(old: Ontology, new: Ontology, changed: list[str]) -> set[str]:
    """Unchanged statements that may now be other axioms, because a property in them is declared differently."""
    declared = {
        text.split(" ", 1)[0] for text in changed if v.TYPE in text and ("Property>" in text or "Datatype>" in text)
    }
    resorted = [
        term for term in declared if _SORTS.intersection(old.kinds(term)) != _SORTS.intersection(new.kinds(term))
    ]
    if not resorted:
        return set()
    terms = set(resorted)
    return {text for text in new.statements() if not terms.isdisjoint(text.split(" "))}.difference(changed)


def _axioms(texts: Iterable[str], ontology: Ontology) -> dict[Arg, str]:
    return {axiom: text for text in texts if (axiom := logical_axiom(text, ontology))}


def _count_missing(axioms: dict[Arg, str], changed: dict[Arg, str], other: Ontology) -> int:
    """An axiom is not gone while the other side has it with different annotations."""
    missing = 0
    held: dict[str, dict[Arg, str]] = {}
    for axiom, text in axioms.items():
        if axiom not in changed:
            entity = f.subjects(text)[0]
            if entity not in held:
                held[entity] = _axioms(other.about(entity), other)
            missing += axiom not in held[entity]
    return missing
