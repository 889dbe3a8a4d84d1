"""An ontology as the header and axioms that the OWL syntaxes write. What is no axiom is left out."""

from __future__ import annotations

from collections.abc import Iterable

from ...model import facts as f
from ...model import vocabulary as v
from ...model.axioms import Construct
from ...model.ontology import Ontology
from ...model.sort_order import in_file_order
from ...model.statement import Anonymous, Pair, parse
from ...model.terms import iri, is_iri
from .flat_axioms import Flattener


class AxiomList:
    def __init__(self, ontology: Ontology, only: Iterable[str] | None = None) -> None:
        """With `only`, just those of the ontology's statements."""
        name = ontology.header.iri
        self.iri = iri(name) if name else None
        self.version: str | None = None
        self.imports: list[str] = []
        self.annotations: list[Pair] = []
        # By entity, in the order of a file.
        self.axioms: dict[str, list[Construct]] = {}
        self._flattener = Flattener(
            ontology.kinds, lambda term: f"{term} {v.TYPE} {v.VARIABLE}" in ontology.about(term)
        )
        for entity, texts in in_file_order(ontology, only).items():
            for text in texts:
                self._add(entity, text)

    def _add(self, entity: str, text: str) -> None:
        subject, pair, _, graph, _ = statement = parse(text)
        if graph:
            return
        if entity == f.UNNAMED_ONTOLOGY and not self.iri and isinstance(subject, Anonymous):
            pairs = list(subject.pairs)
        elif subject == self.iri and pair and (pair.predicate != v.TYPE or pair.value == v.ONTOLOGY):
            pairs = [pair]
        else:
            pairs = []
        if pairs:
            found = self._flattener.annotations(text, [p for p in pairs if not self._takes(p)], self.annotations)
        else:
            found = self._flattener.axioms(text, statement)
        if found:
            self.axioms.setdefault(entity, []).extend(found)

    def _takes(self, pair: Pair) -> bool:
        """Whether it has a place of its own in the header, and so is no annotation."""
        if pair.predicate == v.IMPORTS and is_iri(pair.value):
            self.imports.append(str(pair.value))
        elif pair.predicate == v.VERSION_IRI and is_iri(pair.value):
            self.version = self.version or (str(pair.value) if self.iri else None)
        else:
            return pair.predicate == v.TYPE
        return True
