"""What every search for conflicts asks of a merge. The answers cost in proportion to the edits."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...lazy import lazy
from ...model import vocabulary as v
from ...model.facts import NARROWER, subjects
from ...model.ontology import Ontology, StatementSet, by_subject
from ...model.parts import bare
from ...model.statement import Node, Pair, parse
from ...model.terms import is_iri
from ...model.types import Iri, StatementText, Term
from ...syntax.obo import terms as obo
from ..sides import Edits

# For each of these, the property that says the same from the other end.
_CONVERSES = {
    **{predicate: predicate for predicate in v.SYMMETRIC},
    v.skos("related"): v.skos("related"),
    NARROWER: v.skos("broader"),
}
_FROM_EITHER_END = {*_CONVERSES, *_CONVERSES.values()}


class Claim(NamedTuple):
    """What an axiom says of one named subject."""

    subject: Iri
    pair: Pair
    graph: Term
    axiom: StatementText


def claims_of(axiom: StatementText) -> Iterator[Claim]:
    """Yields what an axiom says of its subject, and of its object if it can be read from that end too."""
    subject, pair, network, graph, _ = parse(axiom)
    for start, predicate, value, _ in network:
        if is_iri(start) and is_iri(value):
            yield Claim(start, Pair(predicate, value), graph, axiom)
    if pair is None or not is_iri(subject):
        return
    yield Claim(subject, Pair(pair.predicate, pair.value), graph, axiom)
    if pair.predicate in _CONVERSES and is_iri(pair.value):
        yield Claim(pair.value, Pair(_CONVERSES[pair.predicate], subject), graph, axiom)


def claims_about(axiom: StatementText, entity: Iri) -> Iterator[Claim]:
    for claim in claims_of(axiom):
        if claim.subject == entity:
            yield claim


def pairs_about(ontology: Ontology, entity: Iri) -> Iterator[Pair]:
    for statement in ontology.about(entity):
        for claim in claims_about(statement, entity):
            yield claim.pair


def entities_of(axioms: Iterable[StatementText]) -> set[Iri]:
    return {subjects(axiom)[0] for axiom in axioms}


def axioms_of(claims: Iterable[Claim]) -> set[StatementText]:
    return {claim.axiom for claim in claims}


def values_in(claims: Iterable[Claim]) -> set[Node]:
    return {claim.pair.value for claim in claims}


class Context:
    """Both sides' edits, with the look-ups that the searches share."""

    def __init__(self, edits: Edits) -> None:
        self.edits = edits
        self.base = edits.base
        self.ours = edits.ours
        self.theirs = edits.theirs
        self.names = edits.names
        self.sides = (edits.ours, edits.theirs)
        self.both_ways = edits.pairs
        self._claims: dict[Iri, list[Claim]] = {}
        self._own_claims: dict[Iri, list[Claim]] = {}

    @lazy
    def merged(self) -> StatementSet:
        """The ontology with both sides' edits made. It uses the base's grouping by subject, and spares its own."""
        merged = self.edits.merged
        before = self.edits.base_forms.of_all(self.edits.both)
        after = set[StatementText]().union(*self.edits.both.values())
        merged.lean_on(self.base, list(after - before), list(before - after))
        return merged

    @lazy
    def added_by_one(self) -> list[StatementText]:
        """The axioms that one side added and the other did not."""
        return sorted(self.ours.added ^ self.theirs.added)

    @lazy
    def _added_about(self) -> dict[Iri, list[StatementText]]:
        return by_subject(self.ours.added | self.theirs.added)

    def merged_claims(self, entity: Iri) -> list[Claim]:
        """Returns what is said of an entity once both sides' edits are made."""
        if entity not in self._claims:
            self._claims[entity] = self._merged_claims(entity, self.base.about(entity))
        return self._claims[entity]

    def claims_with(self, entity: Iri, predicate: Iri) -> list[Claim]:
        if predicate in _FROM_EITHER_END:
            claims = self.merged_claims(entity)
        elif entity in self._own_claims:
            claims = self._own_claims[entity]
        else:
            claims = self._own_claims[entity] = self._merged_claims(entity, self.base.with_subject(entity))
        return [claim for claim in claims if claim.pair.predicate == predicate]

    def _merged_claims(self, entity: Iri, in_base: Iterable[StatementText]) -> list[Claim]:
        axioms = set(map(bare, in_base)) - self.ours.removed - self.theirs.removed
        axioms.update(self._added_about.get(entity, ()))
        claims: list[Claim] = []
        for axiom in sorted(axioms):
            claims += claims_about(axiom, entity)
        return claims

    def values_of(self, entity: Iri, predicate: Iri) -> set[Node]:
        return values_in(self.claims_with(entity, predicate))

    def is_obo_stanza(self, entity: Iri) -> bool:
        return bool(self.claims_with(entity, obo.ID))

    def needs_both_sides(self, axioms: Iterable[StatementText]) -> bool:
        """Tells whether some merged axioms stand together on neither side."""
        axioms = set(axioms)
        ours = axioms & self.ours.added
        theirs = axioms & self.theirs.added
        return bool(ours - theirs and theirs - ours)

    def edits_among(self, axioms: Iterable[StatementText]) -> set[StatementText]:
        """Returns those of the axioms that only one side added."""
        axioms = set(axioms)
        return (axioms & self.ours.added) ^ (axioms & self.theirs.added)
