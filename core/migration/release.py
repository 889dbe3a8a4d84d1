"""What one release says about the terms that it has retired."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import triple_of
from ..model.ontology import Ontology, by_subject
from ..model.retirement import REPLACED_BY, REPLACES
from ..model.scans import triples_with
from ..model.terms import iri_value, is_literal, lexical
from ..model.types import Iri, StatementText
from ..references.identifiers import Identifiers
from ..references.terms import has_term, term_named_by


class Release:
    def __init__(self, ontology: Ontology, following: Ontology | None = None) -> None:
        """`following` is the next release. It is asked first, so only what it dropped need be searched here."""
        self.ontology = ontology
        self._following = following
        self._identifiers = Identifiers(ontology.prefixes)

    def has(self, term: Iri) -> bool:
        return has_term(self.ontology, term)

    def pointed_to(self, term: Iri, properties: Collection[Iri]) -> set[Iri]:
        """Returns the other terms that a term names by some properties."""
        found = set()
        for subject, _, value in triples_with(self.ontology.about(term), properties):
            if subject == term and (other := term_named_by(value, self.ontology, self._identifiers)):
                found.add(other)
        return found - {term}

    def other_replacements(self, term: Iri) -> int:
        """Counts the stated replacements that name no term, such as an expression or some words."""
        count = 0
        for statement in self.ontology.about(term):
            subject, predicate, value = triple_of(statement) or (None, None, None)
            if subject != term or predicate not in REPLACED_BY:
                continue
            is_blank = value is not None and is_literal(value) and not lexical(value).strip()
            if not is_blank and not (value and term_named_by(value, self.ontology, self._identifiers)):
                count += 1
        return count

    def may_be_a_page(self, term: Iri, heir: Iri) -> bool:
        """Tells whether a replacement is only a text with a web address, as when it links to a discussion."""
        address = iri_value(heir)
        for _, predicate, value in triples_with(self.ontology.about(term), REPLACED_BY):
            if is_literal(value) and address in lexical(value):
                # OBO gives every replacement as a text, so there only the look of the address tells.
                return predicate != v.obo("IAO_0100001") or address.rstrip("/").rpartition("/")[2].isdecimal()
        return False

    def is_retired(self, term: Iri) -> bool:
        return self.ontology.is_deprecated(term) or bool(self.pointed_to(term, REPLACED_BY))

    def heirs(self, term: Iri) -> set[Iri]:
        """Returns the stated replacements. A term that is in use has none, even if another lists its id."""
        if self.has(term) and not self.is_retired(term):
            return set()
        return self.pointed_to(term, REPLACED_BY) | self.claims.get(term, set())

    def _dropped(self) -> Collection[StatementText]:
        assert self._following
        return self.ontology.difference(self._following)

    def dropped_subjects(self) -> set[Iri]:
        """Returns the terms of which the following release no longer says something."""
        return set(by_subject(self._dropped()))

    @lazy
    def claims(self) -> dict[Iri, set[Iri]]:
        """For an id, the terms that say that they replace it."""
        statements = self._dropped() if self._following else self.ontology.statements_naming(REPLACES)
        claims = defaultdict(set)
        for heir, _, value in triples_with(statements, REPLACES):
            former = term_named_by(value, self.ontology, self._identifiers)
            if former and former != heir and self.has(heir):
                claims[former].add(heir)
        return dict(claims)
