"""The logical content of a theory: which statements are OWL axioms, and which cannot be reasoned with."""

from __future__ import annotations

from collections import defaultdict

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.axioms import NON_LOGICAL, Construct, is_reserved, is_variable
from ..model.facts import TYPE_KINDS, Kind, first_term
from ..model.parts import bare
from ..model.statement import Anonymous, Pair, Statement, mentioned, parse, statement_id
from ..model.terms import literal_parts, local_name
from ..syntax.owl.flat_axioms import Flattener
from ..syntax.owl.grammar import Sort, entities
from .locality import Modules
from .theory import Theory

_SORTED = (Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)
_STATING = v.AXIOM_PREDICATES | v.SYMMETRIC | v.RULE_PARTS | v.owl.terms("disjointUnionOf members assertionProperty")
_LOGICAL_PREDICATES = _STATING | v.EXPRESSION_PREDICATES
_LOGICAL_TYPES = {*v.CHARACTERISTICS, v.THING, v.NOTHING}
_DAML_REMARKS = v.daml.terms("versionInfo comment label imports seeAlso isDefinedBy")
# The datatype map of OWL 2.
_DATATYPES = (v.BUILT_IN_DATATYPES - v.rdf.terms("HTML JSON langString")) | v.xsd.terms(
    """decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte
    unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token language Name NCName
    NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp"""
)


def _says_something(axiom: Construct) -> bool:
    return axiom.name not in NON_LOGICAL and (axiom.name != "DifferentIndividuals" or len(axiom.args) > 1)


class Logic:
    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self._by_predicate: dict[str, list[str]] = defaultdict(list)
        for text in theory.statements:
            self._by_predicate[text.split(" ", 2)[1] if text[0] == "<" else ""].append(text)
        self._kinds: dict[str, set[str]] = defaultdict(set)
        self._variables = {text.split(" ", 1)[0] for text in self._by_predicate[v.TYPE] if is_variable(text)}
        for text in self._by_predicate[v.TYPE]:
            subject, _, rest = text.split(" ", 2)
            if (kind := TYPE_KINDS.get(first_term(rest))) in _SORTED:
                self._kinds[subject].add(str(kind))
        self._sort_the_undeclared()
        self.candidates = sorted(self._candidates())

    def kinds(self, term: str) -> set[str]:
        return self._kinds.get(term) or set()

    def _sort_the_undeclared(self) -> None:
        """A property that an axiom constrains is no mere annotation, though nothing declares it."""
        for text in self._by_predicate[v.RANGE]:
            subject, _, rest = text.split(" ", 2)
            if not self.kinds(subject) and (first_term(rest) in v.xsd or first_term(rest) in v.BUILT_IN_DATATYPES):
                self._kinds[subject].add(Kind.DATA_PROPERTY)
        undeclared = {each for each in self._by_predicate if each and not is_reserved(each) and not self.kinds(each)}
        for text in self._candidates() if undeclared else ():
            if text[0] == "<" or "/owl#" in text or "/swrl#" in text:
                for term in undeclared.intersection(bare(text).split(" ")):
                    has_texts = all(each.split(" ", 2)[2][0] == '"' for each in self._by_predicate[term])
                    self._kinds[term] = {Kind.DATA_PROPERTY if has_texts else Kind.OBJECT_PROPERTY}

    def _may_be_logical(self, predicate: str) -> bool:
        if predicate in ("", v.TYPE) or predicate in _LOGICAL_PREDICATES:
            return True
        if predicate in v.daml:
            return predicate not in _DAML_REMARKS
        return not is_reserved(predicate) and not self.kinds(predicate).isdisjoint(_SORTED[:2])

    def is_candidate(self, text: str) -> bool:
        """Rules out annotations and declarations without parsing them."""
        subject, predicate, rest = text.split(" ", 2) if text[0] == "<" else ("", "", "")
        if predicate == v.TYPE:
            value = first_term(rest)
            return value in _LOGICAL_TYPES or not (is_reserved(value) or value in v.daml)
        if predicate in (v.SUBPROPERTY_OF, v.DOMAIN, v.RANGE) and self.kinds(subject) == {Kind.ANNOTATION_PROPERTY}:
            return False
        return self._may_be_logical(predicate)

    def _candidates(self) -> list[str]:
        groups = (texts for predicate, texts in self._by_predicate.items() if self._may_be_logical(predicate))
        return [text for texts in groups for text in texts if self.is_candidate(text)]

    @lazy
    def digest(self) -> str:
        """The same for theories that differ only in annotations, layout or syntax."""
        sorts = [f"{term} {kind}" for term, kinds in self._kinds.items() for kind in kinds - {Kind.ANNOTATION_PROPERTY}]
        return statement_id("\n".join(sorted({*map(bare, self.candidates), *sorts, *self.theory.gaps})))

    def translate(self, text: str) -> list[Construct] | str:
        """A statement's logical axioms, or why it cannot be reasoned with."""
        statement = parse(text)._replace(graph="")
        if statement.pair and statement.pair.predicate in v.RULE_PARTS:
            statement = self._named_rule(text.split(" ", 1)[0])
        if statement.pair and statement.pair.predicate in v.daml:
            return "DAML+OIL is not reasoned with"
        found = Flattener(self.kinds, self._variables.__contains__).axioms(text, statement)
        if found is None:
            says_something = text[0] == "<" or not _STATING.isdisjoint(mentioned(text))
            return "it is not an axiom of OWL 2" if says_something else []
        axioms = [axiom._replace(annotations=()) for axiom in found if _says_something(axiom)]
        return next(filter(None, map(self._obstacle, found)), axioms)

    def _named_rule(self, rule: str) -> Statement:
        """A rule with an IRI is spread over several statements."""
        parts = (text for part in sorted(v.RULE_PARTS) for text in self._by_predicate.get(part, ()))
        pairs = [pair for text in parts if text.startswith(f"{rule} ") and (pair := parse(text).pair)]
        return Statement(Anonymous((Pair(v.TYPE, v.RULE), *pairs)))

    def _obstacle(self, axiom: Construct) -> str | None:
        if axiom.name == "AnnotationAssertion":
            kinds = self.kinds(str(axiom.args[0]))
            is_misused = kinds and Kind.ANNOTATION_PROPERTY not in kinds and Kind.DATATYPE not in kinds
            return "the value is of the wrong sort for its property" if is_misused else None
        if axiom.name == "DLSafeRule" and "name='BuiltInAtom'" in repr(axiom):
            return "HermiT has no built-in atoms for rules"
        for term, sort in () if axiom.name in NON_LOGICAL else entities(axiom):
            if sort in (Sort.OBJECT, Sort.DATA) and self.kinds(term).issuperset(_SORTED[:2]):
                return "a property is declared for both objects and data"
            datatype = literal_parts(term).datatype if term[0] == '"' else term if sort is Sort.DATATYPE else ""
            if datatype and datatype not in _DATATYPES and not (datatype == term and term in self._defined):
                return f"the datatype {local_name(datatype)} is not one of OWL 2"
        return None

    @lazy
    def _defined(self) -> set[str]:
        ends = (end for text in self._by_predicate.get(v.EQUIVALENT_CLASS, ()) for end in text.split(" ", 3)[:3:2])
        return {term for term in ends if Kind.DATATYPE in self.kinds(term) and term not in v.xsd}

    @lazy
    def _translated(self) -> dict[str, list[Construct] | str]:
        return {text: self.translate(text) for text in self.candidates}

    @lazy
    def axioms(self) -> dict[str, list[Construct]]:
        return {text: found for text, found in self._translated.items() if found and isinstance(found, list)}

    @lazy
    def unsupported(self) -> dict[str, str]:
        return {text: found for text, found in self._translated.items() if isinstance(found, str)}

    @lazy
    def modules(self) -> Modules:
        return Modules(self.axioms)
