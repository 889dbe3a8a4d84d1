"""Arranges statements as nested descriptions, for Turtle and RDF/XML to write."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...model import vocabulary as v
from ...model.expansion import Expander
from ...model.ontology import Ontology
from ...model.sort_order import in_file_order

_LEADING = {term: rank for rank, term in enumerate((v.TYPE, v.ON_PROPERTY, v.SOURCE, v.PROPERTY, v.TARGET))}


class Description(NamedTuple):
    # Empty for a blank node that nothing else refers to.
    subject: str
    pairs: list[tuple[str, Value]]


Value = str | Description | list["Value"]


class _Block:
    """The triples of one entity in one graph."""

    def __init__(self) -> None:
        self.pairs: dict[str, dict[tuple[str, str], None]] = defaultdict(dict)
        self.labelled: set[str] = set()

    def descriptions(self) -> Iterator[Description]:
        uses = Counter(value for pairs in self.pairs.values() for _, value in pairs if value[0] == "_")
        self.labelled.update(node for node, count in uses.items() if count > 1)
        for subject in sorted(self.pairs, key=lambda subject: subject[0] == "_"):
            if subject[0] != "_" or subject in self.labelled:
                yield self._describe(subject, subject)
            elif subject not in uses:
                yield self._describe(subject, "")

    def _describe(self, node: str, name: str) -> Description:
        pairs = sorted(self.pairs.get(node, ()), key=lambda pair: _LEADING.get(pair[0], len(_LEADING)))
        return Description(name, [(predicate, self._value(value)) for predicate, value in pairs])

    def _value(self, term: str) -> Value:
        if term[0] != "_" or term in self.labelled:
            return term
        items, cell = [], term
        while cell[0] == "_" and cell not in self.labelled:
            pairs = [pair for pair in self.pairs.get(cell, ()) if pair != (v.TYPE, v.swrl("AtomList"))]
            if [predicate for predicate, _ in pairs] != [v.FIRST, v.REST]:
                break
            items.append(pairs[0][1])
            cell = pairs[1][1]
        return [self._value(item) for item in items] if cell == v.NIL else self._describe(term, "")


def described_together(texts: Iterable[str], expander: Expander) -> dict[str, list[Description]]:
    """The statements of one entity, by graph."""
    blocks: dict[str, _Block] = defaultdict(_Block)
    for text in texts:
        for subject, predicate, value, graph in expander.stable_quads(text):
            blocks[graph].pairs[subject][predicate, value] = None
            if text[0] == "{":
                blocks[graph].labelled.update(term for term in (subject, value) if term[0] == "_")
    return {graph: list(block.descriptions()) for graph, block in blocks.items()}


def descriptions(ontology: Ontology) -> dict[str, list[Description]]:
    """By graph, the default one first."""
    expander = Expander(set(ontology.headers()))
    graphs: dict[str, list[Description]] = defaultdict(list)
    for texts in in_file_order(ontology).values():
        for graph, described in described_together(texts, expander).items():
            graphs[graph] += described
    return dict(sorted(graphs.items()))
