"""An ontology as the header and axioms that the OWL syntaxes write. What is no axiom is left out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...model import vocabulary as v
from ...model.axioms import Construct
from ...model.facts import UNNAMED_ONTOLOGY
from ...model.ontology import Ontology
from ...model.sort_order import in_file_order
from ...model.statement import Anonymous, Pair, Statement, parse
from ...model.terms import iri, is_iri
from ...model.types import Iri, StatementText
from .flat_axioms import Flattener


class AxiomList:
    """The header and axioms of an ontology, or with `only` of just those of its statements."""

    def __init__(self, ontology: Ontology, only: Iterable[StatementText] | None = None) -> None:
        name = ontology.header.iri
        self.iri = iri(name) if name else None
        self.version: Iri | None = None
        self.imports: list[Iri] = []
        self.annotations: list[Pair] = []
        # By entity, in the order of a file.
        self.axioms: dict[Iri, list[Construct]] = {}

        def is_variable(term: Iri) -> bool:
            return f"{term} {v.TYPE} {v.VARIABLE}" in ontology.about(term)

        self._flattener = Flattener(ontology.kinds, is_variable)
        for entity, statements in in_file_order(ontology, only).items():
            for statement in statements:
                self._add(entity, statement)

    def all_axioms(self) -> Iterator[Construct]:
        for axioms in self.axioms.values():
            yield from axioms

    def _add(self, entity: Iri, text: StatementText) -> None:
        statement = parse(text)
        if statement.graph:
            return
        if pairs := self._said_of_ontology(entity, statement):
            found = self._add_to_header(text, pairs)
        else:
            found = self._flattener.axioms(text, statement)
        if found:
            self.axioms.setdefault(entity, []).extend(found)

    def _said_of_ontology(self, entity: Iri, statement: Statement) -> list[Pair]:
        subject = statement.subject
        pair = statement.pair
        if entity == UNNAMED_ONTOLOGY and not self.iri and isinstance(subject, Anonymous):
            return list(subject.pairs)
        if subject == self.iri and pair and (pair.predicate != v.TYPE or pair.value == v.ONTOLOGY):
            return [pair]
        return []

    def _add_to_header(self, text: StatementText, pairs: list[Pair]) -> list[Construct] | None:
        """Returns the axioms about any anonymous values of the annotations."""
        annotations = []
        for pair in pairs:
            if pair.predicate == v.IMPORTS and is_iri(pair.value):
                self.imports.append(pair.value)
            elif pair.predicate == v.VERSION_IRI and is_iri(pair.value):
                # There is a place for one, and only after the ontology's IRI.
                if self.iri and not self.version:
                    self.version = pair.value
            elif pair.predicate != v.TYPE:
                annotations.append(pair)
        return self._flattener.annotations(text, annotations, self.annotations)
