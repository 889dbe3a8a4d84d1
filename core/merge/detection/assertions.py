"""Finds assertions that break a limit which the ontology itself sets, though on each side they kept to it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from ...lazy import lazy
from ...model import vocabulary as v
from ...model.accessors import predicate_of
from ...model.axioms import is_reserved
from ...model.normal_forms import triple_text
from ...model.parts import bare
from ...model.statement import Anonymous, Node, Pair
from ...model.terms import is_iri
from ...model.types import Iri, StatementText
from ...phrases import listed
from ..conflicts import ConflictKind, Finding
from ..rules.restrictions import cardinality_of
from ..rules.shapes import number_of
from .context import Claim, Context, axioms_of, claims_of, values_in

_FUNCTIONAL = v.owl("FunctionalProperty")
_INVERSE_FUNCTIONAL = v.owl("InverseFunctionalProperty")
_ASYMMETRIC = v.owl("AsymmetricProperty")
_IRREFLEXIVE = v.owl("IrreflexiveProperty")
_PATH = v.sh("path")
_MAX_COUNT = v.sh("maxCount")
_TARGET_CLASS = v.sh("targetClass")


class _Limit(NamedTuple):
    """The most values that a subject may have, and the axioms that say so."""

    most: Decimal
    reasons: tuple[StatementText, ...]


def broken_limits(context: Context) -> Iterator[Finding]:
    return _AssertionChecker(context).findings()


class _AssertionChecker:
    """Checks the assertions about each entity that a side says something new of."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def findings(self) -> Iterator[Finding]:
        assertions = []
        entities = set()
        predicates = set()
        for claim in chain.from_iterable(map(claims_of, self._context.added_by_one)):
            if not is_reserved(claim.pair.predicate):
                assertions.append(claim)
                entities.add(claim.subject)
                predicates.add(claim.pair.predicate)
            elif claim.pair.predicate == v.TYPE:
                # A new type can bring old values under a limit.
                entities.add(claim.subject)
        for entity in sorted(entities):
            yield from self._too_many_values(entity)
        for predicate in sorted(predicates):
            yield from self._shared_values(predicate)
        for claim in assertions:
            yield from self._wrong_direction(claim)

    def _finding(self, entity: Iri, summary: str, axioms: Iterable[StatementText]) -> Iterator[Finding]:
        """Yields a finding unless one side had all these axioms already."""
        axioms = set(axioms)
        if self._context.needs_both_sides(axioms):
            yield Finding(ConflictKind.BOTH_CHANGED, entity, summary, self._context.edits_among(axioms))

    def _too_many_values(self, entity: Iri) -> Iterator[Finding]:
        slots = defaultdict(list)
        for claim in self._context.merged_claims(entity):
            if not is_reserved(claim.pair.predicate):
                slots[claim.pair.predicate, claim.graph].append(claim)
        for (predicate, _), claims in slots.items():
            for limit in self._limits(entity, predicate):
                if len(claims) > limit.most and not self._are_same(claims) and not self._was_broken(limit, claims):
                    summary = (
                        f"{self._context.names(predicate)} would have {len(claims)} values, and allows {limit.most}"
                    )
                    yield from self._finding(entity, summary, [*limit.reasons, *axioms_of(claims)])

    def _was_broken(self, limit: _Limit, claims: list[Claim]) -> bool:
        """Tells whether a side that has the limit breaks it by itself."""
        for side, other in self._context.both_ways:
            foreign = other.added.intersection([*limit.reasons, *axioms_of(claims)]) - side.added
            own = axioms_of(claims) - foreign
            if foreign.isdisjoint(limit.reasons) and len(own) > limit.most:
                return True
        return False

    def _are_same(self, claims: list[Claim]) -> bool:
        return self._are_one_individual(values_in(claims))

    def _are_one_individual(self, nodes: Set[Node]) -> bool:
        if len(nodes) < 2:
            return False
        for node in nodes:
            if is_iri(node) and nodes <= {node, *self._context.values_of(node, v.owl("sameAs"))}:
                return True
        return False

    def _characteristic(self, predicate: Iri, characteristic: Iri) -> tuple[StatementText, ...] | None:
        """Returns the axioms by which a property, or one above it, has a characteristic."""
        for each, path in self._above(predicate, v.SUBPROPERTY_OF).items():
            for claim in self._context.claims_with(each, v.TYPE):
                if claim.pair.value == characteristic:
                    return (*path, claim.axiom)
            if triple_text(each, v.TYPE, characteristic) in self._imported:
                return path
        return None

    @lazy
    def _imported(self) -> set[StatementText]:
        return set(self._context.ours.ontology.imported)

    def _above(self, entity: Iri, predicate: Iri) -> dict[Iri, tuple[StatementText, ...]]:
        """Returns an entity and all above it, each with the axioms that lead there."""
        paths: dict[Iri, tuple[StatementText, ...]] = {entity: ()}
        waiting = [entity]
        while waiting:
            child = waiting.pop(0)
            for claim in self._context.claims_with(child, predicate):
                parent = claim.pair.value
                if is_iri(parent) and parent not in paths:
                    paths[parent] = (*paths[child], claim.axiom)
                    waiting.append(parent)
        return paths

    def _limits(self, entity: Iri, predicate: Iri) -> Iterator[_Limit]:
        reasons = self._characteristic(predicate, _FUNCTIONAL)
        if reasons is not None:
            yield _Limit(Decimal(1), reasons)
        for typing in self._context.claims_with(entity, v.TYPE):
            kind = typing.pair.value
            if not is_iri(kind) or is_reserved(kind):
                continue
            for ancestor, path in self._above(kind, v.SUBCLASS_OF).items():
                for limit in self._limits_of_class(ancestor, predicate):
                    yield _Limit(limit.most, (typing.axiom, *path, *limit.reasons))

    def _limits_of_class(self, kind: Iri, predicate: Iri) -> Iterator[_Limit]:
        for claim in self._context.claims_with(kind, v.SUBCLASS_OF):
            restriction = claim.pair.value
            if isinstance(restriction, Anonymous) and restriction.value(v.ON_PROPERTY) == predicate:
                cardinality = cardinality_of(restriction)
                if cardinality.most is not None and self._counts_every_value(cardinality.qualifier, predicate):
                    yield _Limit(cardinality.most, (claim.axiom,))
        # A class may be its own shape.
        yield from self._limits_of_shape(kind, predicate)
        for target in self._targets.get(kind, ()):
            for limit in self._limits_of_shape(target.subject, predicate):
                yield _Limit(limit.most, (target.axiom, *limit.reasons))

    def _counts_every_value(self, qualifier: Node | None, predicate: Iri) -> bool:
        ranges = self._context.values_of(predicate, v.RANGE)
        return qualifier is None or qualifier in ranges or (isinstance(qualifier, str) and qualifier in v.xsd)

    def _limits_of_shape(self, shape: Iri, predicate: Iri) -> Iterator[_Limit]:
        for claim in self._context.claims_with(shape, v.sh("property")):
            node = claim.pair.value
            reasons = [claim.axiom]
            if is_iri(node):
                pairs = []
                for part in self._context.claims_with(node, _PATH) + self._context.claims_with(node, _MAX_COUNT):
                    reasons.append(part.axiom)
                    pairs.append(part.pair)
                node = Anonymous(tuple(pairs))
            if isinstance(node, Anonymous) and node.value(_PATH) == predicate:
                most = number_of(node.value(_MAX_COUNT))
                if most is not None:
                    yield _Limit(most, tuple(reasons))

    @lazy
    def _targets(self) -> dict[Node, list[Claim]]:
        targets = defaultdict(list)
        for claim in self._all_claims_with(_TARGET_CLASS):
            targets[claim.pair.value].append(claim)
        return targets

    def _all_claims_with(self, predicate: Iri) -> list[Claim]:
        """This may pass over every statement, since nothing lists them by predicate."""
        axioms = set()
        for text in self._context.merged.statements_naming([predicate]):
            if predicate in text and predicate_of(text) == predicate:
                axioms.add(bare(text))
        return list(chain.from_iterable(map(claims_of, sorted(axioms))))

    def _shared_values(self, predicate: Iri) -> Iterator[Finding]:
        reasons = self._characteristic(predicate, _INVERSE_FUNCTIONAL)
        if reasons is None:
            return
        holders = defaultdict(list)
        for claim in self._all_claims_with(predicate):
            if isinstance(claim.pair.value, str):
                holders[claim.pair.value, claim.graph].append(claim)
        names = self._context.names
        for claims in holders.values():
            subjects = {claim.subject for claim in claims}
            if len(claims) < 2 or self._are_one_individual(subjects):
                continue
            if not self._was_broken(_Limit(Decimal(1), reasons), claims):
                who = listed(sorted(map(names, subjects)))
                summary = f"{who} would share a value of {names(predicate)}, which is inverse functional"
                yield from self._finding(claims[0].subject, summary, [*reasons, *axioms_of(claims)])

    def _wrong_direction(self, claim: Claim) -> Iterator[Finding]:
        predicate, value, _ = claim.pair
        if not is_iri(value):
            return
        name = self._context.names(predicate)
        if value == claim.subject and (reasons := self._characteristic(predicate, _IRREFLEXIVE)):
            summary = f"it would have itself for {name}, which is irreflexive"
            yield from self._finding(claim.subject, summary, [*reasons, claim.axiom])
        reasons = self._characteristic(predicate, _ASYMMETRIC)
        if reasons is None:
            return
        for reverse in self._context.merged_claims(value):
            if reverse.pair == Pair(predicate, claim.subject):
                summary = f"{name} would hold in both directions, and is asymmetric"
                yield from self._finding(min(claim.subject, value), summary, [*reasons, claim.axiom, reverse.axiom])
