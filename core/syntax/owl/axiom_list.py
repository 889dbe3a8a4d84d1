"""An ontology as the header and axioms that the OWL syntaxes write. What is no axiom is left out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count

from ...model import facts as f
from ...model import vocabulary as v
from ...model.axioms import Arg, Construct, axiom_of
from ...model.ontology import Ontology
from ...model.ordering import in_file_order
from ...model.statement import Anonymous, Node, Pair, Statement, parse, statement_id
from ...model.terms import iri, is_iri
from .grammar import GrammarError, entities


class _NoAxiomError(Exception):
    pass


class AxiomList:
    def __init__(self, ontology: Ontology, only: Iterable[str] | None = None) -> None:
        """With `only`, just those of the ontology's statements."""
        self._ontology = ontology
        name = ontology.header.iri
        self.iri = iri(name) if name else None
        self.version: str | None = None
        self.imports: list[str] = []
        self.annotations: list[Pair] = []
        # By entity, in the order of a file.
        self.axioms: dict[str, list[Construct]] = {}
        self._labels: Iterator[str] = iter(())
        self._further: list[Construct] = []
        for entity, texts in in_file_order(ontology, only).items():
            for text in texts:
                self._add(entity, text)

    def _is_variable(self, arg: Arg) -> bool:
        return isinstance(arg, str) and f"{arg} {v.TYPE} {v.VARIABLE}" in self._ontology.about(arg)

    def _add(self, entity: str, text: str) -> None:
        statement = parse(text)
        self._labels, self._further = (f"_:b{statement_id(text)[:16]}n{n}" for n in count(1)), []
        try:
            if statement.graph:
                return
            if entity == f.UNNAMED_ONTOLOGY and not self.iri and isinstance(statement.subject, Anonymous):
                for pair in statement.subject.pairs:
                    self._about_ontology(pair)
            elif statement.subject != self.iri or not statement.pair or not self._about_ontology(statement.pair):
                self._flatten(statement)
            for axiom in self._further:
                list(entities(axiom))
        except (_NoAxiomError, GrammarError):
            return
        if self._further:
            self.axioms.setdefault(entity, []).extend(self._further)

    def _about_ontology(self, pair: Pair) -> bool:
        if pair.predicate == v.TYPE:
            return pair.value == v.ONTOLOGY
        if pair.predicate == v.IMPORTS and is_iri(pair.value):
            self.imports.append(str(pair.value))
        elif pair.predicate == v.VERSION_IRI and is_iri(pair.value):
            self.version = self.version or (str(pair.value) if self.iri else None)
        else:
            self.annotations += self._notes((pair,))
        return True

    def _flatten(self, statement: Statement) -> None:
        """An anonymous individual gets a label, and what is said of it becomes further axioms."""
        if statement.network:
            labels = {term: next(self._labels) for quad in statement.network for term in quad if term[:1] == "_"}
            for subject, predicate, value, graph in statement.network:
                if graph:
                    raise _NoAxiomError
                self._flatten(Statement(labels.get(subject, subject), Pair(predicate, labels.get(value, value))))
        elif axiom := axiom_of(statement, self._ontology.kinds):
            position = len(self._further)
            self._further.insert(position, self._flat_construct(axiom))
        elif isinstance(statement.subject, Anonymous) and statement.pair is None:
            self._label(statement.subject)
        else:
            raise _NoAxiomError

    def _label(self, node: Node) -> str:
        if isinstance(node, str):
            return node
        if not isinstance(node, Anonymous):
            raise _NoAxiomError
        label = next(self._labels)
        for pair in node.pairs:
            self._flatten(Statement(label, pair))
        return label

    def _notes(self, pairs: tuple[Pair, ...]) -> tuple[Pair, ...]:
        return tuple(Pair(predicate, self._label(value), self._notes(nested)) for predicate, value, nested in pairs)

    def _flat_construct(self, construct: Construct) -> Construct:
        is_atom = construct.name.endswith("Atom")
        args = tuple(
            Construct("Variable", (a,)) if is_atom and self._is_variable(a) else self._flat(a) for a in construct.args
        )
        return Construct(construct.name, args, self._notes(construct.annotations))

    def _flat(self, arg: Arg) -> Arg:
        if isinstance(arg, Construct):
            return self._flat_construct(arg)
        return self._label(arg) if isinstance(arg, Anonymous) else arg
