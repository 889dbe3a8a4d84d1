"""One change as the checks see it, with what several of them need to know."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ..diff.structural import Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import predicate_of, subject_of, triple_of
from ..model.facts import LABEL, TWO_ENDED, Kind, declared_entity
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.terms import iri, iri_value, is_literal, split_iri
from ..model.triple_texts import group_by_predicate
from ..model.types import Iri, StatementText, Term
from ..phrases import listed
from .faults import Gap
from .plan import Imports, Plan

PROPERTY_KINDS = frozenset({Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY, Kind.PROPERTY})
TERM_KINDS = PROPERTY_KINDS | {Kind.CLASS, Kind.CONCEPT}
_OBO_SERIES = re.compile(re.escape(v.obo.iri) + r"([A-Za-z][A-Za-z0-9]*)_(?=\d)")
# A host, or on one that many projects share, the first step of the path too.
_SITE = re.compile(r"\w+://(?:www\.)?((?:purl\.org|w3id\.org|w3\.org)/[^/#]*|[^/#]*)")


class Renames(NamedTuple):
    # The comparison before they were made on its old side.
    raw: Comparison
    # Gives an old term's new IRI.
    forward: Callable[[Iri], Iri]
    # To where each namespace moved.
    moves: Mapping[str, str]


class Scope:
    """The comparison has the renames made on its old side, so a fault that was only renamed is not new."""

    def __init__(self, comparison: Comparison, renames: Renames, names: Names, plan: Plan) -> None:
        self.renames = renames
        self.comparison = comparison
        self.old = comparison.old
        self.new = comparison.new
        self.names = names
        self.plan = plan
        self.gaps: list[Gap] = []
        self._undecided: dict[Iri, None] = {}

    def entities_changing(self, *predicates: Iri) -> set[Iri]:
        """Returns the subjects of the removed and added statements that have one of these predicates."""
        entities: set[Iri | None] = set()
        for predicate in predicates:
            entities.update(map(subject_of, self.added.get(predicate, ())))
            entities.update(map(subject_of, self.removed.get(predicate, ())))
        return {entity for entity in entities if entity}

    @lazy
    def added(self) -> dict[Iri | None, list[StatementText]]:
        return dict(group_by_predicate(self.comparison.added))

    @lazy
    def removed(self) -> dict[Iri | None, list[StatementText]]:
        return dict(group_by_predicate(self.comparison.removed))

    @lazy
    def created(self) -> list[Iri]:
        """The entities of which the old side and its imports knew nothing."""
        created = []
        for entity, (removed, _) in self.comparison.groups.items():
            if not removed and not self.old.describes(entity) and not self.old.kinds(entity):
                created.append(entity)
        return sorted(created)

    @lazy
    def revived(self) -> list[Iri]:
        """The entities that are no longer deprecated, so that all that they say counts again."""
        revived = []
        for entity, (removed, _) in self.comparison.groups.items():
            if removed and self.old.is_deprecated(entity) and not self.new.is_deprecated(entity):
                revived.append(entity)
        return sorted(revived)

    @lazy
    def imports(self) -> Imports:
        return self.plan.imports()

    def may_lie_elsewhere(self, term: Iri) -> bool:
        """Tells whether something that cannot be read may describe a term, and if so notes that it goes unchecked."""
        if self.imports.missing:
            self._undecided[term] = None
        return bool(self.imports.missing)

    def undecided(self) -> list[Gap]:
        if not self._undecided:
            return []
        terms = listed(sorted(map(self.names.prefixed, self._undecided)))
        missing = listed(self.imports.missing, 2)
        return [Gap(f"{terms} could not be checked for a declaration and a label, for lack of {missing}")]

    @lazy
    def _headers(self) -> list[Iri]:
        return _headers_of(self.new)

    @lazy
    def _own_names(self) -> list[str]:
        return [*map(iri_value, self._headers), self.new.prefixes.get("", "")]

    def is_own(self, term: Iri) -> bool:
        """Tells whether a term lies in the namespace of the ontology or of one of its modules."""
        series = series_of(term)
        return any(_is_series_of(series, name) for name in self._own_names)

    @lazy
    def _former_names(self) -> list[str]:
        old = self.renames.raw.old
        return [*map(iri_value, _headers_of(old)), old.prefixes.get("", "")]

    def was_own(self, term: Iri) -> bool:
        """Does as `is_own` for the old side, which may have had another namespace or more modules."""
        return any(_is_series_of(series_of(term), name) for name in self._former_names)

    def is_shorthand(self, term: Iri) -> bool:
        """Tells whether a term lies where OBO puts an id without a prefix, such as `part_of`."""
        series = series_of(term)
        if not (series.startswith(v.obo.iri) and series.endswith("#")):
            return False
        return self.is_nameless or any(iri_value(each).removesuffix(".owl") == series[:-1] for each in self._headers)

    def is_near(self, term: Iri) -> bool:
        """Tells whether a term lies on the same site as the ontology, or the ontology has no IRI to tell by."""
        sites = {_site_of(iri_value(header)) for header in self._headers}
        return not sites or _site_of(iri_value(term)) in sites

    def is_imported(self, term: Iri) -> bool:
        """Tells whether a term lies in the namespace of an ontology that is imported whole."""
        return any(_is_series_of(series_of(term), name) for name in self.imports.at_hand)

    @property
    def is_nameless(self) -> bool:
        return not self._headers

    def is_copied(self, term: Iri) -> bool:
        """Tells whether a term is of another OBO ontology than this one, which holds only a part of what that says."""
        is_obo_ontology = any(name.startswith(v.obo.iri) and name != v.obo.iri for name in self._own_names)
        return is_obo_ontology and is_obo_id(term) and not self.is_own(term)

    def with_id(self, entity: Iri) -> str:
        name, prefixed = self.names(entity), self.names.prefixed(entity)
        return name if name == prefixed else f"{name} ({prefixed})"


def _headers_of(ontology: Ontology) -> list[Iri]:
    if ontology.modules:
        return list(filter(ontology.describes, ontology.headers()))
    # A file's header is at hand, where `headers` takes a pass over the whole.
    return [iri(ontology.header.iri)] if ontology.header.iri else []


def series_of(term: Iri) -> str:
    """Returns a term's namespace. Those of OBO share one, so there it goes on to the end of a prefix such as `GO_`."""
    value = iri_value(term)
    match = _OBO_SERIES.match(value)
    return match[0] if match else split_iri(value)[0]


@lru_cache(maxsize=4096)
def _is_series_of(series: str, ontology_name: str) -> bool:
    if series.startswith(v.obo.iri) and series.endswith("_"):
        # Such as `go.owl`, `go/go-base.owl` or `go-edit.obo`.
        name = re.split("[/.-]", ontology_name.removeprefix(v.obo.iri))[0]
        return name.lower() == series.removeprefix(v.obo.iri)[:-1].lower()
    return bool(ontology_name) and series.rstrip("#/") == ontology_name.rstrip("#/")


def _site_of(address: str) -> str:
    match = _SITE.match(address)
    return match[1] if match else address.partition(":")[0]


def is_obo_id(term: Iri) -> bool:
    return _OBO_SERIES.match(iri_value(term)) is not None


def texts_of(ontology: Ontology, entity: Iri) -> set[tuple[Iri, Term]]:
    """Returns the property and the literal of all that the ontology itself says of an entity in words."""
    texts = set()
    for statement in ontology.with_subject(entity):
        triple = triple_of(statement)
        if triple and triple[0] == entity and is_literal(triple[2]):
            texts.add((triple[1], triple[2]))
    return texts


def is_only_named(ontology: Ontology, entity: Iri) -> bool:
    """Tells whether an entity has at most a declaration, which editors write for whatever an axiom names."""
    if ontology.values(LABEL, entity):
        return False
    for statement in ontology.with_subject(entity):
        is_its_own = subject_of(statement) == entity and predicate_of(statement) not in TWO_ENDED
        if is_its_own and not declared_entity(statement):
            return False
    return True
