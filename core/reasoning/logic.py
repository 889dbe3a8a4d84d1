"""The logical content of a theory: which statements are OWL axioms, and which cannot be reasoned with."""

from __future__ import annotations

from collections import defaultdict

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import has_named_subject, iris_in, object_of, predicate_of, subject_of
from ..model.axioms import NON_LOGICAL, Construct, is_reserved, is_variable
from ..model.facts import TYPE_KINDS, Kind
from ..model.parts import bare
from ..model.statement import Anonymous, Pair, Statement, parse, statement_id
from ..model.terms import is_literal, literal_parts, local_name
from ..model.triple_texts import group_by_predicate
from ..model.types import NO_IRI, Iri, StatementText, Term, as_term
from ..syntax.owl.flat_axioms import Flattener
from ..syntax.owl.grammar import Sort, entities
from .locality import Modules
from .theory import Theory

_LOGICAL_PROPERTY_KINDS = (Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY)
# The kinds that decide which axiom a triple is.
_DECIDING_KINDS = (*_LOGICAL_PROPERTY_KINDS, Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)
_STATING_PREDICATES = (
    v.AXIOM_PREDICATES | v.SYMMETRIC | v.RULE_PARTS | v.owl.terms("disjointUnionOf members assertionProperty")
)
_LOGICAL_PREDICATES = _STATING_PREDICATES | v.EXPRESSION_PREDICATES
_LOGICAL_TYPES = {*v.CHARACTERISTICS, v.THING, v.NOTHING}
_DAML_REMARKS = v.daml.terms("versionInfo comment label imports seeAlso isDefinedBy")
# The datatype map of OWL 2.
_DATATYPES = (v.BUILT_IN_DATATYPES - v.rdf.terms("HTML JSON langString")) | v.xsd.terms(
    """decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte
    unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token language Name NCName
    NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp"""
)


class Logic:
    """Sorts a theory's statements without parsing them, and translates the logical ones when they are needed."""

    def __init__(self, theory: Theory) -> None:
        self.theory = theory
        self._by_predicate = group_by_predicate(theory.statements)
        self._kinds: dict[Term | None, set[str]] = defaultdict(set)
        self._variables: set[Iri | None] = set()
        self._read_declarations()
        self._infer_data_properties()
        self._infer_constrained_properties()
        # The statements that may be logical axioms.
        self.candidates = sorted(self._find_candidates())

    def kinds(self, term: Term | None) -> set[str]:
        return self._kinds.get(term) or set()

    def is_candidate(self, statement: StatementText) -> bool:
        """Tells whether a statement may be a logical axiom. It rules out annotations and declarations."""
        predicate = predicate_of(statement)
        if predicate == v.TYPE:
            class_ = object_of(statement)
            if class_ is None or class_ in _LOGICAL_TYPES:
                return True
            return not (is_reserved(class_) or class_ in v.daml)
        is_about_property = predicate in (v.SUBPROPERTY_OF, v.DOMAIN, v.RANGE)
        if is_about_property and self.kinds(subject_of(statement)) == {Kind.ANNOTATION_PROPERTY}:
            return False
        return self._may_be_logical(predicate)

    @lazy
    def digest(self) -> str:
        """A checksum that is the same for theories that differ only in annotations, layout or syntax."""
        lines = {*map(bare, self.candidates), *self.theory.gaps}
        for term, kinds in self._kinds.items():
            for kind in kinds - {Kind.ANNOTATION_PROPERTY}:
                lines.add(f"{term} {kind}")
        return statement_id("\n".join(sorted(lines)))

    def translate(self, text: StatementText) -> list[Construct] | str:
        """Returns a statement's logical axioms, or else the reason why it cannot be reasoned with."""
        statement = parse(text)._replace(graph=NO_IRI)
        if statement.pair and statement.pair.predicate in v.RULE_PARTS:
            statement = self._named_rule(subject_of(text))
        if statement.pair and statement.pair.predicate in v.daml:
            return "DAML+OIL is not reasoned with"

        found = Flattener(self.kinds, self._variables.__contains__).axioms(text, statement)
        if found is None:
            if has_named_subject(text) or not _STATING_PREDICATES.isdisjoint(iris_in(text)):
                return "it is not an axiom of OWL 2"
            return []
        axioms = []
        for axiom in found:
            if obstacle := self._obstacle(axiom):
                return obstacle
            if _is_logical(axiom):
                axioms.append(axiom._replace(annotations=()))
        return axioms

    @lazy
    def axioms(self) -> dict[StatementText, list[Construct]]:
        """The axioms of each statement that has some."""
        return {text: found for text, found in self._translated.items() if found and isinstance(found, list)}

    @lazy
    def unsupported(self) -> dict[StatementText, str]:
        """The statements that cannot be reasoned with, each with the reason."""
        return {text: found for text, found in self._translated.items() if isinstance(found, str)}

    @lazy
    def modules(self) -> Modules:
        return Modules(self.axioms)

    @lazy
    def _translated(self) -> dict[StatementText, list[Construct] | str]:
        return {text: self.translate(text) for text in self.candidates}

    def _read_declarations(self) -> None:
        for statement in self._by_predicate[v.TYPE]:
            if is_variable(statement):
                self._variables.add(subject_of(statement))
            kind = TYPE_KINDS.get(object_of(statement) or NO_IRI)
            if kind in _DECIDING_KINDS:
                self._kinds[subject_of(statement)].add(str(kind))

    def _infer_data_properties(self) -> None:
        """Takes an undeclared property whose range is a datatype for a data property."""
        for statement in self._by_predicate[v.RANGE]:
            subject = subject_of(statement)
            range_ = object_of(statement)
            if range_ and not self.kinds(subject) and (range_ in v.xsd or range_ in v.BUILT_IN_DATATYPES):
                self._kinds[subject].add(Kind.DATA_PROPERTY)

    def _infer_constrained_properties(self) -> None:
        """Gives a kind to each undeclared property that an axiom constrains, since it is no mere annotation."""
        undeclared = set()
        for predicate in self._by_predicate:
            if predicate and not is_reserved(predicate) and not self.kinds(predicate):
                undeclared.add(predicate)
        if not undeclared:
            return

        constrained = set()
        for statement in self._find_candidates():
            if has_named_subject(statement) or _uses_owl_or_swrl(statement):
                constrained |= undeclared.intersection(iris_in(bare(statement)))
        for predicate in constrained:
            values = map(object_of, self._by_predicate[predicate])
            if all(map(is_literal, values)):
                self._kinds[predicate] = {Kind.DATA_PROPERTY}
            else:
                self._kinds[predicate] = {Kind.OBJECT_PROPERTY}

    def _may_be_logical(self, predicate: Iri | None) -> bool:
        if predicate is None or predicate == v.TYPE or predicate in _LOGICAL_PREDICATES:
            return True
        if predicate in v.daml:
            return predicate not in _DAML_REMARKS
        return not is_reserved(predicate) and not self.kinds(predicate).isdisjoint(_LOGICAL_PROPERTY_KINDS)

    def _find_candidates(self) -> list[StatementText]:
        candidates: list[StatementText] = []
        for predicate, statements in self._by_predicate.items():
            if self._may_be_logical(predicate):
                candidates.extend(filter(self.is_candidate, statements))
        return candidates

    def _named_rule(self, rule: Iri | None) -> Statement:
        """Gathers a rule that has an IRI, and so is spread over several statements."""
        pairs = [Pair(v.TYPE, v.RULE)]
        for predicate in sorted(v.RULE_PARTS):
            for statement in self._by_predicate.get(predicate, ()):
                if subject_of(statement) == rule and (pair := parse(statement).pair):
                    pairs.append(pair)
        return Statement(Anonymous(tuple(pairs)))

    def _obstacle(self, axiom: Construct) -> str | None:
        """Returns why HermiT cannot be given an axiom, if it cannot."""
        if axiom.name == "AnnotationAssertion":
            kinds = self.kinds(as_term(axiom.args[0]))
            if kinds and Kind.ANNOTATION_PROPERTY not in kinds and Kind.DATATYPE not in kinds:
                return "the value is of the wrong sort for its property"
            return None
        if axiom.name in NON_LOGICAL:
            return None
        if axiom.name == "DLSafeRule" and _has_built_in_atom(axiom):
            return "HermiT has no built-in atoms for rules"
        for term, sort in entities(axiom):
            if sort in (Sort.OBJECT, Sort.DATA) and self.kinds(term).issuperset(_LOGICAL_PROPERTY_KINDS):
                return "a property is declared for both objects and data"
            if datatype := self._foreign_datatype(term, sort):
                return f"the datatype {local_name(datatype)} is not one of OWL 2"
        return None

    def _foreign_datatype(self, term: Term, sort: Sort | None) -> Iri | None:
        """Returns the datatype that a term is or has, if neither OWL 2 nor the theory defines it."""
        if is_literal(term):
            datatype = literal_parts(term).datatype
            if datatype and datatype not in _DATATYPES:
                return datatype
        elif sort is Sort.DATATYPE and term not in _DATATYPES and term not in self._defined_datatypes:
            return Iri(term)
        return None

    @lazy
    def _defined_datatypes(self) -> set[Term]:
        defined = set()
        for statement in self._by_predicate.get(v.EQUIVALENT_CLASS, ()):
            for term in (subject_of(statement), object_of(statement)):
                if term and Kind.DATATYPE in self.kinds(term) and term not in v.xsd:
                    defined.add(term)
        return defined


def _is_logical(axiom: Construct) -> bool:
    if axiom.name == "DifferentIndividuals":
        return len(axiom.args) > 1
    return axiom.name not in NON_LOGICAL


def _uses_owl_or_swrl(statement: StatementText) -> bool:
    return any(term in v.owl or term in v.swrl for term in iris_in(statement))


def _has_built_in_atom(part: object) -> bool:
    if isinstance(part, Construct):
        return part.name == "BuiltInAtom" or _has_built_in_atom(part.args)
    return isinstance(part, tuple) and any(map(_has_built_in_atom, part))
