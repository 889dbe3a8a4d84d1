"""What the edits of a comparison do to the data that its shapes accept."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

from ..diff.pairs import Edit
from ..diff.structural import Comparison, Status
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import iris_in, triple_of
from ..model.axioms import is_reserved
from ..model.facts import HIERARCHY_KINDS, KIND, Hierarchy, Kind
from ..model.ontology import Ontology
from ..model.scans import all_iris_in
from ..model.shape_terms import NON_VALIDATING, TARGETS, uses_shacl
from ..model.terms import iri_value, is_iri, split_iri
from ..model.types import Iri, StatementText, Term
from .graph import ShapesGraph, triples_in
from .reader import Context
from .tightening import Tightening, Tightenings

_VOCABULARY_KINDS = {Kind.CLASS, *HIERARCHY_KINDS[Hierarchy.PROPERTIES]}
_SAID_OF_IMPORTED_SHAPES = TARGETS | NON_VALIDATING | v.sh.terms("deactivated severity")


class ShapeDifference:
    """It reads all of both sides, so make one only where there are shapes."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._new_statements = set(comparison.new.statements())
        # This leaves out what the comparison does, such as the doubtful terms of a broken file.
        self._old_statements = self._new_statements.difference(comparison.added).union(comparison.removed)
        shacl = list(filter(uses_shacl, self._old_statements | self._new_statements))
        triples = triples_in(shacl)
        self._described = {subject for subject, _, _ in triples}
        self._defined = {subject for subject, predicate, _ in triples if predicate not in _SAID_OF_IMPORTED_SHAPES}
        self._parameters = _parameters_in(triples)
        self._old = ShapesGraph(filter(self.is_read, self._old_statements), comparison.old)
        self._new = ShapesGraph(filter(self.is_read, self._new_statements), comparison.new)

    def is_read(self, statement: StatementText) -> bool:
        """Tells whether a statement can matter to a validator."""
        if uses_shacl(statement):
            return True
        triple = triple_of(statement)
        if triple is None:
            return False
        subject, predicate, value = triple
        if predicate == v.TYPE:
            return subject in self._described or value in (v.CLASS, v.rdfs("Class"))
        if predicate == v.SUBCLASS_OF:
            return value is not None
        return predicate in (v.FIRST, v.REST) or predicate in self._parameters

    @lazy
    def tightenings(self) -> dict[Edit, Tightening]:
        """The edits after which data that conformed may not."""
        context = Context(self.new_terms, self._defined, self._parameters)
        return Tightenings(self._old, self._new, self._edits, context).by_edit()

    @lazy
    def loosenings(self) -> set[Edit]:
        """The edits after which data may conform that did not."""
        context = Context(self.lost_terms, self._defined, self._parameters)
        backwards = [Edit(edit.new, edit.old) for edit in self._edits]
        return {Edit(edit.new, edit.old) for edit in Tightenings(self._new, self._old, backwards, context).by_edit()}

    @lazy
    def new_terms(self) -> set[Term]:
        """The ontology's own classes and properties that the old side knew nothing of, so that no data has them."""
        comparison = self._comparison
        return _own_terms(self._with_status(Status.ADDED), comparison.new, comparison.old, self._old_statements)

    @lazy
    def lost_terms(self) -> set[Term]:
        comparison = self._comparison
        return _own_terms(self._with_status(Status.REMOVED), comparison.old, comparison.new, self._new_statements)

    def concerns(self, edit: Edit, terms: Collection[Term]) -> bool:
        """Tells whether an edit names any of these terms, or a shape that does."""
        for graph, statement in ((self._old, edit.old), (self._new, edit.new)):
            for name in iris_in(statement)[1:] if statement and terms else ():
                if any(part in terms for part in graph.parts(name)):
                    return True
        return False

    def terms_checked(self, entity: Iri, statements: Iterable[StatementText]) -> set[Iri]:
        """Returns the paths in some statements of a shape, and the shapes that it is part of with their targets."""
        statements = list(filter(self.is_read, statements))
        if entity not in self._wholes and not any(map(uses_shacl, statements)):
            return set()
        nodes = {entity, *(subject for subject, _, _ in triples_in(statements))}
        found: set[Term] = set()
        for graph in (self._old, self._new):
            for node in nodes:
                for path in graph.values(node, v.sh("path")):
                    found |= graph.parts(path)
                for shape in self._wholes.get(node, ()):
                    found.add(shape)
                    found.update(value for predicate, value in graph.pairs(shape) if predicate in TARGETS)
        return {term for term in found if is_iri(term) and not is_reserved(term)}

    @lazy
    def _wholes(self) -> dict[Term, set[Term]]:
        """For a part of a shape on either side, the shapes that it is in. Each is part of itself."""
        wholes = defaultdict(set)
        for graph in (self._old, self._new):
            for shape in graph.shapes():
                for part in graph.parts(shape):
                    wholes[part].add(shape)
        return wholes

    def is_still_named(self, term: Iri) -> bool:
        return term in self._named_on_new_side

    @lazy
    def _named_on_new_side(self) -> set[Iri]:
        return all_iris_in(self._new_statements)

    def _with_status(self, status: Status) -> list[Iri]:
        return [entity for entity in self._comparison.groups if self._comparison.status(entity) is status]

    @lazy
    def _edits(self) -> list[Edit]:
        edits = []
        for entity, (removed, added) in self._comparison.groups.items():
            if any(map(self.is_read, removed + added)):
                edits += [edit for edit in self._comparison.edits(entity) if any(map(self.is_read, filter(None, edit)))]
        return edits


def _parameters_in(triples: list[tuple[Term, Iri, Term]]) -> dict[Term, list[Term]]:
    """Finds the parameters of constraint components that the ontology defines itself."""
    components = {subject for subject, _, value in triples if value == v.sh("ConstraintComponent")}
    paths = {subject: value for subject, predicate, value in triples if predicate == v.sh("path")}
    parameters = defaultdict(list)
    for subject, predicate, value in triples:
        if predicate == v.sh("parameter") and subject in components and is_iri(paths.get(value)):
            parameters[paths[value]].append(subject)
    return dict(parameters)


def _own_terms(
    entities: list[Iri], side: Ontology, other: Ontology, other_statements: Iterable[StatementText]
) -> set[Term]:
    """Keeps the classes and properties that one side coined. Data may well use one that it only borrows."""
    terms = [entity for entity in entities if _VOCABULARY_KINDS.intersection(side.kinds(entity))]
    if not terms:
        return set()
    mentioned = all_iris_in(other_statements)
    starts = {iri_value(header).rstrip("/#") + end for header in side.headers() for end in "/#"}
    if not starts:
        declared = [entity for entity, kind in other.facts(KIND) if kind in _VOCABULARY_KINDS]
        starts = {split_iri(iri_value(entity))[0] for entity in declared}
    unknown = [term for term in terms if term not in mentioned and not other.kinds(term)]
    return {term for term in unknown if iri_value(term).startswith(tuple(starts))}
