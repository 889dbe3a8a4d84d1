"""The exceptions among terms that were created, deprecated or moved together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...diff.structural import PLACED
from ...model.accessors import predicate_of, subject_of
from ...model.facts import TWO_ENDED
from ...model.types import Iri, Term
from ...phrases import listed
from ...progress import Progress, tracked
from .. import predicates
from ..review import Review
from .edits import USUAL_SHARE, BulkEdit, Fate, Outlier, Pattern
from .rules import SEVERAL


def unlike_other_members(review: Review, bulk: BulkEdit, progress: Progress) -> Iterator[Outlier]:
    """Yields the members that lack a property which nearly all got, or kept a parent when nearly none did."""
    new = review.comparison.new
    held: dict[Iri, set[Iri]] = {}
    counts: Counter[Iri] = Counter()
    for entity in tracked(bulk.entities, progress, "Looking for exceptions", 20):
        own = [statement for statement in new.about(entity) if subject_of(statement) == entity]
        held[entity] = set(filter(None, map(predicate_of, own)))
    for change in tracked(bulk.changes, progress, "Looking for exceptions", 200):
        got = {predicate_of(edit.new) for edit in change.edits if edit.new}
        counts.update(held[change.entity] & got)
    least = USUAL_SHARE * len(held)
    # A parent or a two-ended axiom can be stated from its other end.
    usual = {predicate for predicate, count in counts.items() if count >= least} - predicates.PARENTS - set(TWO_ENDED)
    for entity, own_predicates in held.items():
        if lacking := sorted(map(review.names, usual - own_predicates)):
            yield Outlier(entity, Fate.LACKING, f"has no {listed(lacking)}, unlike most of these")

    if bulk.pattern is not Pattern.CREATED:
        placed = {entity: parents for entity in held if (parents := _parents(review, entity))}
        if len(held) - len(placed) >= least:
            for entity, parents in placed.items():
                yield Outlier(entity, Fate.KEPT, f"is still under {_named(review, parents)}, unlike most of these")


def left_behind(review: Review, bulk: BulkEdit) -> Iterator[Outlier]:
    """Yields the other children of the parent that the members left, unless they went the same way."""
    rule = bulk.rule
    if rule.old in ((), SEVERAL):
        return
    old, new = review.comparison.old, review.comparison.new
    left = {Iri(Term(parent)) for parent in rule.old}
    reached = {Iri(Term(parent)) for parent in rule.new}
    if rule.new == SEVERAL:
        reached = {parent for change in bulk.changes for parent in change.targets}
    for hierarchy in PLACED:
        # Neither the members' new parent nor what lies above it could have gone with them.
        above = reached.union(*(new.ancestors(hierarchy, parent) for parent in reached))
        before = set.intersection(*(old.children(hierarchy, parent) for parent in left))
        after = set.intersection(*(new.children(hierarchy, parent) for parent in left))
        for entity in after - before - above:
            yield Outlier(entity, Fate.NEWLY, f"is newly under {_named(review, left)}")
        for entity in before.difference(bulk.entities, above):
            parents = new.parents(hierarchy, entity)
            gained = parents - old.parents(hierarchy, entity)
            if stayed := parents & left:
                yield Outlier(entity, Fate.KEPT, f"is still under {_named(review, stayed)}")
            elif not new.describes(entity) or (new.is_deprecated(entity) and not old.is_deprecated(entity)):
                yield Outlier(entity, Fate.LOST, "was deprecated" if new.describes(entity) else "was deleted")
            elif rule.new in ((), SEVERAL):
                continue
            elif parents >= reached:
                if further := gained - reached:
                    text = f"went to {_named(review, further)} as well as {_named(review, reached)}"
                    yield Outlier(entity, Fate.OTHER, text)
            elif gained:
                yield Outlier(entity, Fate.OTHER, f"went to {_named(review, gained)} instead")
            else:
                yield Outlier(entity, Fate.LOST, f"left {_named(review, left)}, and got no new parent")


def _parents(review: Review, entity: Iri) -> set[Iri]:
    parents: set[Iri] = set()
    for hierarchy in PLACED:
        parents |= review.comparison.new.parents(hierarchy, entity)
    return parents


def _named(review: Review, entities: set[Iri]) -> str:
    return listed(sorted(map(review.names, entities)))
