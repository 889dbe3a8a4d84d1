"""A statement as axioms without nesting: an anonymous individual gets a label, and axioms of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from ...model.axioms import Arg, Construct, KindsOf, axiom_of
from ...model.statement import Anonymous, Node, Pair, Statement, statement_id
from .grammar import GrammarError, entities


class _NoAxiomError(Exception):
    pass


class Flattener:
    def __init__(self, kinds: KindsOf, is_variable: Callable[[str], bool]) -> None:
        self._kinds, self._is_variable = kinds, is_variable
        self._labels: Iterator[str] = iter(())
        self._further: list[Construct] = []

    def _run(self, text: str, work: Callable[[], object]) -> list[Construct] | None:
        self._labels, self._further = (f"_:b{statement_id(text)[:16]}n{n}" for n in count(1)), []
        try:
            work()
            for axiom in self._further:
                list(entities(axiom))
        except (_NoAxiomError, GrammarError):
            return None
        return self._further

    def axioms(self, text: str, statement: Statement) -> list[Construct] | None:
        """None if it is not OWL. The labels come from `text`."""
        return self._run(text, lambda: self._flatten(statement))

    def annotations(self, text: str, pairs: list[Pair], found: list[Pair]) -> list[Construct] | None:
        """Adds an ontology's annotations to `found`, and returns the axioms about their anonymous values."""
        return self._run(text, lambda: found.extend(self._notes(tuple(pairs))))

    def _flatten(self, statement: Statement) -> None:
        if statement.network:
            labels = {term: next(self._labels) for quad in statement.network for term in quad if term[:1] == "_"}
            for subject, predicate, value, graph in statement.network:
                if graph:
                    raise _NoAxiomError
                self._flatten(Statement(labels.get(subject, subject), Pair(predicate, labels.get(value, value))))
        elif axiom := axiom_of(statement, self._kinds):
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
            Construct("Variable", (a,)) if is_atom and isinstance(a, str) and self._is_variable(a) else self._flat(a)
            for a in construct.args
        )
        return Construct(construct.name, args, self._notes(construct.annotations))

    def _flat(self, arg: Arg) -> Arg:
        if isinstance(arg, Construct):
            return self._flat_construct(arg)
        return self._label(arg) if isinstance(arg, Anonymous) else arg
