"""From statements back to the RDF triples that spell them."""

from collections.abc import Container, Iterable, Iterator
from itertools import count

from . import vocabulary as v
from .statement import Collection, Node, Pair, Quad, Statement, parse, statement_id


class Expander:
    """Expands statements one at a time, with blank-node labels that are new for each."""

    def __init__(self, ontologies: Container[str] = ()) -> None:
        self._ontologies = ontologies
        self._stem, self._numbers = "b", count(1)
        self._quads: list[Quad] = []
        self._graph = ""

    def stable_quads(self, text: str) -> list[Quad]:
        """Labels come from the statement itself, so they stay the same whatever else a file holds."""
        if "[" in text or "(" in text or "{" in text:
            self._stem, self._numbers = f"b{statement_id(text)[:16]}n", count(1)
        return self.quads(parse(text))

    def quads(self, statement: Statement) -> list[Quad]:
        self._quads, self._graph = [], statement.graph
        if statement.subject is None:
            self._network(statement.network)
        else:
            subject = self._node(statement.subject, "")
            if statement.pair:
                self._pair(subject, statement.pair, on_annotation=subject in self._ontologies)
        return self._quads

    def _fresh(self) -> str:
        return f"_:{self._stem}{next(self._numbers)}"

    def _add(self, subject: str, predicate: str, value: str) -> None:
        self._quads.append((subject, predicate, value, self._graph))

    def _network(self, quads: tuple[Quad, ...]) -> None:
        blank = dict.fromkeys(term for quad in quads for term in quad if term[:1] == "_")
        new = {label: self._fresh() for label in blank}
        self._quads += [(new.get(s, s), p, new.get(o, o), new.get(g, g) or self._graph) for s, p, o, g in quads]

    def _node(self, node: Node, predicate: str) -> str:
        if isinstance(node, str):
            return node
        if isinstance(node, Collection):
            cells = [self._fresh() for _ in node.items]
            for cell, item, rest in zip(cells, node.items, [*cells[1:], v.NIL], strict=True):
                if predicate in v.RULE_PARTS:
                    self._add(cell, v.TYPE, v.swrl("AtomList"))
                self._add(cell, v.FIRST, self._node(item, ""))
                self._add(cell, v.REST, rest)
            return cells[0]
        label = self._fresh()
        is_axiom = any(kind in v.PAIRWISE or kind in (v.NEGATIVE_ASSERTION, v.RULE) for kind in node.values(v.TYPE))
        for pair in node.pairs:
            self._pair(label, pair, on_annotation=is_axiom)
        return label

    def _pair(self, subject: str, pair: Pair, *, on_annotation: bool) -> None:
        position = len(self._quads)
        value = self._node(pair.value, pair.predicate)
        self._quads.insert(position, (subject, pair.predicate, value, self._graph))
        if not pair.annotations:
            return
        label = self._fresh()
        self._add(label, v.TYPE, v.ANNOTATION if on_annotation else v.AXIOM)
        self._add(label, v.SOURCE, subject)
        self._add(label, v.PROPERTY, pair.predicate)
        self._add(label, v.TARGET, value)
        for annotation in pair.annotations:
            self._pair(label, annotation, on_annotation=True)


def expand(statements: Iterable[str], ontologies: Container[str] = ()) -> Iterator[Quad]:
    expander = Expander(ontologies)
    for text in statements:
        yield from expander.quads(parse(text))
