"""Maps the OBO clauses that are logical axioms."""

from __future__ import annotations

from ...model import vocabulary as v
from ...model.axioms import Arg, Construct
from ...model.statement import Pair
from ...model.terms import literal
from . import terms as t
from .annotations import Annotator, flag
from .clauses import ClauseError, Qualifiers, words

_SHAPING = ("cardinality", "minCardinality", "maxCardinality", "all_only", "all_some", "gci_relation", "gci_filler")
CLASS_AXIOMS = {"is_a": v.SUBCLASS_OF, "equivalent_to": v.EQUIVALENT_CLASS, "disjoint_from": v.DISJOINT_WITH}
PROPERTY_AXIOMS = {
    "is_a": v.SUBPROPERTY_OF,
    "equivalent_to": v.owl("equivalentProperty"),
    "disjoint_from": v.owl("propertyDisjointWith"),
    "inverse_of": v.INVERSE_OF,
    "domain": v.DOMAIN,
    "range": v.RANGE,
}
_GENERAL = {"is_a": "SubClassOf", "equivalent_to": "EquivalentClasses", "disjoint_from": "DisjointClasses"}
_DEFINING = {"intersection_of": "ObjectIntersectionOf", "union_of": "ObjectUnionOf"}
_CHAINS = ("holds_over_chain", "equivalent_to_chain", "transitive_over")
LOGICAL_TAGS = frozenset({*PROPERTY_AXIOMS, *_DEFINING, *_CHAINS, *t.CHARACTERISTICS, "relationship", "instance_of"})


def _make(name: str, *args: Arg) -> Construct:
    return Construct(name, args)


class Logic:
    def __init__(self, annotator: Annotator, metadata_tags: set[str], class_level: set[str]) -> None:
        self._annotator, self._mapper, self._term = annotator, annotator.document.mapper, annotator.term
        self.metadata_tags, self._class_level = metadata_tags, class_level
        # A term's intersection_of clauses make one axiom, even across stanzas with the same id.
        self._definitions: dict[tuple[str, str], tuple[list[Arg], list[Pair]]] = {}

    def add(self, kind: str, subject: str, tag: str, value: str, qualifiers: Qualifiers) -> bool:
        """False if the tag is no axiom in this kind of stanza."""
        shape = {key: text for key, text in qualifiers if key in _SHAPING} if qualifiers and kind == "Term" else {}
        notes = self._annotator.qualifiers([pair for pair in qualifiers if pair[0] not in shape])
        if tag == "relationship":
            relation, target = map(self._term, words(value, 2))
            if relation in self.metadata_tags or kind == "Instance":
                self._mapper.triple(subject, relation, target, notes)
                return True
        if kind == "Term":
            return self._about_class(subject, tag, value, shape, notes)
        if kind == "Typedef":
            return self._about_property(subject, tag, value, notes)
        if tag == "instance_of":
            self._mapper.triple(subject, v.TYPE, self._term(*words(value, 1)), notes)
        return tag == "instance_of"

    def _about_class(self, subject: str, tag: str, value: str, shape: dict[str, str], notes: tuple[Pair, ...]) -> bool:
        if tag in _DEFINING:
            parts = [self._term(word) for word in words(value, 1, 2)]
            operand = self._restriction(*parts, shape=shape) if len(parts) == 2 else parts[0]
            operands, annotations = self._definitions.setdefault((subject, tag), ([], []))
            operands.append(operand)
            annotations += notes
            return True
        if tag == "relationship":
            name, target = "SubClassOf", self._restriction(*map(self._term, words(value, 2)), shape=shape)
        elif tag in _GENERAL:
            name, target = _GENERAL[tag], self._term(*words(value, 1))
        else:
            return False
        if "gci_relation" in shape and "gci_filler" in shape:
            context = _make("ObjectSomeValuesFrom", self._term(shape["gci_relation"]), self._term(shape["gci_filler"]))
            self._mapper.axiom(Construct(name, (_make("ObjectIntersectionOf", subject, context), target), notes))
        elif isinstance(target, str):
            self._mapper.triple(subject, CLASS_AXIOMS[tag], target, notes)
        else:
            self._mapper.axiom(Construct(name, (subject, target), notes))
        return True

    def _restriction(self, *ends: str, shape: dict[str, str]) -> Arg:
        relation, filler = ends
        counts = [shape.get(key) for key in ("cardinality", "minCardinality", "maxCardinality")]
        if any(count is not None and not (count.isdecimal() and len(count) < 30) for count in counts):
            raise ClauseError("its cardinality is no number")
        exact, least, most = (None if count is None else int(count) for count in counts)
        if exact:
            return _make("ObjectExactCardinality", exact, relation, filler)
        if 0 in (exact, most):
            return _make("ObjectAllValuesFrom", relation, _make("ObjectComplementOf", filler))
        bounds = (("ObjectMinCardinality", least), ("ObjectMaxCardinality", most))
        parts = [_make(name, count, relation, filler) for name, count in bounds if count is not None]
        if not parts and shape.get("all_only") == "true":
            parts = [_make("ObjectAllValuesFrom", relation, filler)]
            parts += [_make("ObjectSomeValuesFrom", relation, filler)] * (shape.get("all_some") == "true")
        if parts:
            return _make("ObjectIntersectionOf", *parts) if len(parts) > 1 else parts[0]
        return _make("ObjectHasValue" if relation in self._class_level else "ObjectSomeValuesFrom", relation, filler)

    def _about_property(self, subject: str, tag: str, value: str, notes: tuple[Pair, ...]) -> bool:
        if subject in self.metadata_tags and tag != "is_a":
            return False
        if tag in PROPERTY_AXIOMS:
            self._mapper.triple(subject, PROPERTY_AXIOMS[tag], self._term(*words(value, 1)), notes)
        elif tag in t.CHARACTERISTICS and flag(value) == "true":
            self._mapper.triple(subject, v.TYPE, t.CHARACTERISTICS[tag], notes)
        elif tag in _CHAINS:
            links = (
                [subject, self._term(*words(value, 1))]
                if tag == "transitive_over"
                else map(self._term, words(value, 2))
            )
            notes += (Pair(t.REVERSIBLE_CHAIN, literal("true")),) * (tag == "equivalent_to_chain")
            self._mapper.axiom(Construct("SubObjectPropertyOf", (_make("ObjectPropertyChain", *links), subject), notes))
        else:
            return False
        return True

    @property
    def defined(self) -> set[str]:
        return {subject for subject, _ in self._definitions}

    def finish(self) -> None:
        for (subject, tag), (listed, notes) in self._definitions.items():
            operands = list(dict.fromkeys(listed))
            definition = _make(_DEFINING[tag], *operands) if len(operands) > 1 else operands[0]
            self._mapper.axiom(Construct("EquivalentClasses", (subject, definition), tuple(notes)))
