"""Offers and checks the IRI that a renumbered entity gets."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain

from ..errors import OntotrailError
from ..lazy import lazy
from ..model.entity_statements import statements_containing
from ..model.lookup import Lookup
from ..model.ontology import StatementSet
from ..model.scans import all_iris_in, triples_with
from ..model.terms import iri, iri_value, is_literal
from ..model.types import Iri, StatementText, Term
from ..syntax.rdf.reader import iri_fault
from .conflicts import Conflict, ConflictKind
from .renumber import BY_ID, id_text, next_free
from .surroundings import Surroundings

_PREFIXED = re.compile(r"([\w.-]*):[^\s/][^\s]*")
# The first IRIs are searched for one by one, which spares a large file from being read whole.
_MOST_SEARCHES = 12


class NewIris:
    """Knows which IRIs are in use in the base, on either side and in their imports."""

    def __init__(
        self, ontologies: Sequence[StatementSet], prefixes: Mapping[str, str], surroundings: Surroundings
    ) -> None:
        self._ontologies = ontologies
        self._lookup = Lookup(StatementSet(set(), prefixes))
        self._surroundings = surroundings
        self._offers: dict[Iri, Iri] = {}
        self._searches = 0

    def offers(self, conflicts: Iterable[Conflict]) -> dict[Iri, Iri]:
        """Returns a free IRI for each clashing id, from the user's id ranges if they have room."""
        clashing = [conflict.entity for conflict in conflicts if conflict.kind is ConflictKind.ID_CLASH]
        for entity in clashing:
            if entity not in self._offers:
                self._offers[entity] = self._offer(entity)
        return {entity: self._offers[entity] for entity in clashing}

    def _offer(self, entity: Iri) -> Iri:
        for id_range in self._surroundings.id_ranges:
            for candidate in id_range.iris_like(entity):
                if not self._is_taken(candidate):
                    return candidate
        return next_free(entity, self._is_taken)

    def checked(self, name: str, allowed: Collection[Iri] = ()) -> Iri:
        """Reads an IRI, a prefixed name or an OBO id. Refuses one that is in use, unless it is `allowed`."""
        name = name.strip()
        new = self._expanded(name)
        if new not in allowed and self._is_in_use(new):
            raise OntotrailError(f"{name} is in use already")
        return new

    def _expanded(self, name: str) -> Iri:
        new = self._lookup.spelled_out(name)
        if new is None and (match := _PREFIXED.fullmatch(name)):
            raise OntotrailError(f"the prefix {match[1]}: of {name} is not declared; give the whole IRI")
        new = new or iri(name)
        if iri_fault(iri_value(new)):
            raise OntotrailError(f"{name!r} is not an absolute IRI, a prefixed name or an OBO id")
        return new

    def _is_taken(self, entity: Iri) -> bool:
        return self._is_in_use(entity) or entity in self._offers.values()

    def _is_in_use(self, entity: Iri) -> bool:
        id_ = id_text(entity)
        if entity in self._imported_terms or id_ in self._imported_terms:
            return True
        self._searches += 1
        if self._searches > _MOST_SEARCHES:
            terms = self._own_terms
        else:
            spelling = chain.from_iterable(each.statements_spelling(entity, id_) for each in self._ontologies)
            terms = _terms_in(statements_containing(spelling, entity, id_))
        return entity in terms or id_ in terms

    @lazy
    def _own_terms(self) -> set[Term]:
        return _terms_in(set(chain.from_iterable(ontology.statements() for ontology in self._ontologies)))

    @lazy
    def _imported_terms(self) -> set[Term]:
        statements = self._surroundings.imported_statements()
        return _terms_in(statements.union(*(ontology.imported for ontology in self._ontologies)))


def _terms_in(statements: Collection[StatementText]) -> set[Term]:
    """Returns every IRI, and every literal that holds an OBO id, such as an alt_id."""
    terms: set[Term] = set(all_iris_in(statements))
    for _, _, value in triples_with(statements, BY_ID):
        if is_literal(value):
            terms.add(value)
    return terms
