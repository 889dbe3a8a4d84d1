"""A statement as axioms without nesting: an anonymous individual gets a label, and axioms of its own."""

from __future__ import annotations

from collections.abc import Callable

from ...model.axioms import Arg, Construct, KindsOf, axiom_of
from ...model.statement import Anonymous, Node, Pair, Quad, Statement, statement_id
from ...model.terms import is_blank, is_iri
from ...model.types import Iri, StatementText, Term
from .grammar import GrammarError, entities, make


class _NoAxiomError(Exception):
    pass


class Flattener:
    """Turns one statement after another into flat axioms. The labels that it gives out derive from the statement."""

    def __init__(self, kinds: KindsOf, is_variable: Callable[[Iri], bool]) -> None:
        self._kinds = kinds
        self._is_variable = is_variable
        # These three are about the statement in hand.
        self._text = StatementText("")
        self._label_count = 0
        self._axioms: list[Construct] = []

    def axioms(self, text: StatementText, statement: Statement) -> list[Construct] | None:
        """Returns the axioms of a statement, or None if it is not OWL."""
        return self._collect(text, lambda: self._flatten(statement))

    def annotations(self, text: StatementText, pairs: list[Pair], found: list[Pair]) -> list[Construct] | None:
        """Adds an ontology's annotations to `found`, and returns the axioms about their anonymous values."""
        return self._collect(text, lambda: found.extend(self._flat_annotations(tuple(pairs))))

    def _collect(self, text: StatementText, flatten: Callable[[], None]) -> list[Construct] | None:
        self._text = text
        self._label_count = 0
        self._axioms = []
        try:
            flatten()
            for axiom in self._axioms:
                # Going through the entities checks the grammar.
                list(entities(axiom))
        except (_NoAxiomError, GrammarError):
            return None
        return self._axioms

    def _new_label(self) -> Term:
        self._label_count += 1
        return Term(f"_:b{statement_id(self._text)[:16]}n{self._label_count}")

    def _flatten(self, statement: Statement) -> None:
        if statement.network:
            self._flatten_network(statement.network)
        elif axiom := axiom_of(statement, self._kinds):
            # It goes before the axioms of its own anonymous individuals.
            position = len(self._axioms)
            self._axioms.insert(position, self._flat_construct(axiom))
        elif isinstance(statement.subject, Anonymous) and statement.pair is None:
            self._label(statement.subject)
        else:
            raise _NoAxiomError

    def _flatten_network(self, quads: tuple[Quad, ...]) -> None:
        labels = {}
        for subject, _, value, graph in quads:
            if graph:
                raise _NoAxiomError
            for node in filter(is_blank, (subject, value)):
                labels[node] = self._new_label()
        for subject, predicate, value, _ in quads:
            self._flatten(Statement(labels.get(subject, subject), Pair(predicate, labels.get(value, value))))

    def _label(self, node: Node) -> Term:
        """Returns the term for a node, and adds the axioms of one that is an anonymous individual."""
        if isinstance(node, str):
            return node
        if not isinstance(node, Anonymous):
            raise _NoAxiomError
        label = self._new_label()
        for pair in node.pairs:
            self._flatten(Statement(label, pair))
        return label

    def _flat_annotations(self, pairs: tuple[Pair, ...]) -> tuple[Pair, ...]:
        flat = []
        for predicate, value, nested in pairs:
            flat.append(Pair(predicate, self._label(value), self._flat_annotations(nested)))
        return tuple(flat)

    def _flat_construct(self, construct: Construct) -> Construct:
        is_atom = construct.name.endswith("Atom")
        args: list[Arg] = []
        for arg in construct.args:
            if isinstance(arg, Construct):
                args.append(self._flat_construct(arg))
            elif isinstance(arg, Anonymous):
                args.append(self._label(arg))
            elif is_atom and is_iri(arg) and self._is_variable(arg):
                args.append(make("Variable", arg))
            else:
                args.append(arg)
        return Construct(construct.name, tuple(args), self._flat_annotations(construct.annotations))
