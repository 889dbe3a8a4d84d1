"""One state of an ontology in a pyoxigraph store, which moves to another state by their difference."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

import pyoxigraph as ox

from ..model.expansion import Expander
from ..model.ontology import Ontology, StatementSet
from ..model.searches import separate_untyped_triples
from ..model.term_forms import is_typed_literal
from ..model.types import Iri, StatementText, Term, as_term

_BATCH = 50_000


def quads_in(lines: Iterable[str]) -> ox.QuadParser:
    return ox.parse("".join(lines), ox.RdfFormat.N_QUADS, lenient=True)


@lru_cache(maxsize=1 << 16)
def _as_stored(typed_literal: Term) -> Term:
    """Respells a literal as the store does. It holds "01" and "1" as one integer, so they must be counted as one."""
    store = ox.Store()
    store.extend(quads_in([f"_:s <urn:p> {typed_literal} ."]))
    return as_term(next(iter(store)).object)


class Dataset:
    """The triples that SPARQL runs on. It starts empty."""

    def __init__(self) -> None:
        self.store = ox.Store()
        self._held: Ontology = StatementSet(set())
        # Two statements can share a triple, as an axiom does with an annotated copy of it.
        self._uses: Counter[str] = Counter()
        self._headers: set[Iri] = set()

    def move_to(self, ontology: Ontology) -> bool:
        """Makes the store hold another state, and tells whether anything changed."""
        removed = self._held.difference(ontology)
        added = ontology.difference(self._held)
        headers = set(ontology.headers())
        if headers != self._headers:
            # The annotations on an ontology's own annotations are spelt in another way.
            respelt: set[StatementText] = set()
            for entity in headers ^ self._headers:
                respelt.update(self._held.about(entity))
            respelt.difference_update(removed)
            removed = [*removed, *respelt]
            added = [*added, *respelt]

        self._remove(removed)
        self._held = ontology
        self._headers = headers
        self._add(added)
        return bool(removed or added)

    def _remove(self, statements: list[StatementText]) -> None:
        lines = self._lines(statements)
        self._uses.subtract(lines)
        unused = {line for line in lines if not self._uses[line]}
        for quad in quads_in(unused):
            self.store.remove(quad)

    def _add(self, statements: list[StatementText]) -> None:
        for start in range(0, len(statements), _BATCH):
            lines = self._lines(statements[start : start + _BATCH])
            self._uses.update(lines)
            self.store.bulk_extend(quads_in(lines))

    def _lines(self, statements: list[StatementText]) -> list[str]:
        """Spells statements as N-Quads."""
        lines, others = separate_untyped_triples(statements)
        expander = Expander(self._headers)
        for statement in others:
            for subject, predicate, value, graph in expander.stable_quads(statement):
                stored = _as_stored(value) if is_typed_literal(value) else value
                if graph:
                    lines.append(f"{subject} {predicate} {stored} {graph}.\n")
                else:
                    lines.append(f"{subject} {predicate} {stored} .\n")
        return lines
