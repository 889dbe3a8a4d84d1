"""One state of an ontology in a pyoxigraph store, which moves to another state by their difference."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

import pyoxigraph as ox

from ..model.expansion import Expander
from ..model.ontology import Ontology, StatementSet

_BATCH = 50_000


def quads_in(lines: Iterable[str]) -> ox.QuadParser:
    return ox.parse("".join(lines), ox.RdfFormat.N_QUADS, lenient=True)


@lru_cache(maxsize=1 << 16)
def _as_stored(typed_literal: str) -> str:
    """The store holds "01" and "1" as one integer, so they are counted as one."""
    store = ox.Store()
    store.extend(quads_in([f"_:s <urn:p> {typed_literal} ."]))
    return str(next(iter(store)).object)


class Dataset:
    def __init__(self) -> None:
        self.store = ox.Store()
        self._held: Ontology = StatementSet(set())
        # Two statements can share a triple, as an axiom does with an annotated copy of it.
        self._uses: Counter[str] = Counter()
        self._ontologies: set[str] = set()

    def _lines(self, texts: list[str]) -> list[str]:
        expander, lines = Expander(self._ontologies), []
        for text in texts:
            if text[0] == "<" and text.count(" ") == 2 and "^^" not in text:
                lines.append(f"{text} .\n")
                continue
            for subject, predicate, value, graph in expander.stable_quads(text):
                stored = _as_stored(value) if value[0] == '"' and value[-1] == ">" else value
                lines.append(
                    f"{subject} {predicate} {stored} {graph}.\n" if graph else f"{subject} {predicate} {stored} .\n"
                )
        return lines

    def move_to(self, ontology: Ontology) -> bool:
        """Returns whether anything changed."""
        removed, added, headers = (
            self._held.difference(ontology),
            ontology.difference(self._held),
            set(ontology.headers()),
        )
        if headers != self._ontologies:
            # The annotations on an ontology's own annotations are spelt in another way.
            both = {text for entity in headers ^ self._ontologies for text in self._held.about(entity)}.difference(
                removed
            )
            removed, added = [*removed, *both], [*added, *both]
        gone = self._lines(removed)
        self._uses.subtract(gone)
        for quad in quads_in({line for line in gone if not self._uses[line]}):
            self.store.remove(quad)
        self._held, self._ontologies = ontology, headers
        for start in range(0, len(added), _BATCH):
            new = self._lines(added[start : start + _BATCH])
            self._uses.update(new)
            self.store.bulk_extend(quads_in(new))
        return bool(removed or added)
