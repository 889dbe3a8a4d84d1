"""Counts the changed entities in each branch of the hierarchies, from one place downwards.

An entity lies in a branch if it does so in either version, which is also what the filter by subtree asks.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

from ..diff.structural import PLACED
from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.types import Iri
from ..progress import Progress, silent, tracked
from ..review.changes import Change
from ..review.filters import Criteria, Family, Selector, family_of
from ..review.review import Review
from .topics import topic_of
from .values import EVERYWHERE, MAP_TONES, Area, Place, Tone

_STEP = "Mapping the changes"
_MOST_CHILDREN = 13
_MOST_GRANDCHILDREN = 5
# As shares of the whole map: the least area that has room for its name, and for areas inside it.
_LEAST_CHILD = 0.025
_LEAST_GRANDCHILD = 0.04
_LEAST_DIVIDED = 0.15
# A branch with this share of its area only repeats it, as "Phenotypic abnormality" does. Its children stand in.
_NEARLY_ALL = 0.85


class _Tree:
    """The changed entities and all their ancestors, in one hierarchy of one version."""

    def __init__(self, ontology: Ontology, hierarchy: Hierarchy, changed: set[Iri], progress: Progress) -> None:
        self.children: dict[Iri, list[Iri]] = defaultdict(list)
        self.with_parent: set[Iri] = set()
        seen = set(changed)
        level = list(ontology.may_have_parents(hierarchy, changed))
        while level:
            above: set[Iri] = set()
            for entity in tracked(level, progress, _STEP):
                if parents := ontology.parents(hierarchy, entity):
                    self.with_parent.add(entity)
                    above |= parents
                    for parent in parents:
                        self.children[parent].append(entity)
            level = list(above - seen)
            seen |= above

    def below(self, root: Iri) -> set[Iri]:
        """Returns an entity and its descendants."""
        found = {root}
        level = {root}
        while level:
            children: set[Iri] = set()
            for parent in level & self.children.keys():
                children.update(self.children[parent])
            level = children - found
            found |= level
        return found


class ChangeMap:
    """Where some changes lie."""

    def __init__(self, review: Review, changes: Mapping[Iri, Sequence[Change]], progress: Progress = silent) -> None:
        self._review = review
        self._progress = progress
        self._changes = changes
        self._changed = set(changes)
        self._by_tone: dict[Tone, set[Iri]] = {tone: set() for tone in MAP_TONES}
        self._by_family: dict[Family, set[Iri]] = defaultdict(set)
        for entity in tracked(list(changes), progress, _STEP):
            self._by_tone[_tone_of(review, changes[entity])].add(entity)
            self._by_family[family_of(review, entity)].add(entity)
        self._trees = []
        for side in (review.comparison.old, review.comparison.new):
            self._trees += [_Tree(side, hierarchy, self._changed, progress) for hierarchy in PLACED]
        self._members: dict[Place, set[Iri]] = {}

    def area(self, place: Place = EVERYWHERE) -> Area:
        """Returns a place with the areas inside it, and those inside the largest of these."""
        top = self._area_of(place)
        self._divide(top, self._telling_places(place), _MOST_CHILDREN, top.count * _LEAST_CHILD)
        for child in top.children:
            if child.count >= top.count * _LEAST_DIVIDED:
                places = self._telling_places(child.place)
                self._divide(child, places, _MOST_GRANDCHILDREN, top.count * _LEAST_GRANDCHILD)
        return top

    def members_of(self, place: Place) -> set[Iri]:
        """Returns the changed entities in a place."""
        if place not in self._members:
            self._members[place] = self._find_members(place)
        return self._members[place]

    def _find_members(self, place: Place) -> set[Iri]:
        if not place.entity:
            return self._by_family[place.family] if place.family else self._changed
        found = {place.entity}
        for tree in self._trees:
            if place.entity in tree.children:
                self._progress(_STEP, None)
                found |= tree.below(place.entity)
        return found & (self._by_family[place.family] if place.family else self._changed)

    def _inside(self, place: Place) -> set[Place]:
        """Returns the places directly inside one."""
        if place == EVERYWHERE:
            return {Place(family=family) for family in self._by_family}
        entities: set[Iri] = set()
        if place.entity:
            for tree in self._trees:
                entities.update(tree.children.get(place.entity, ()))
        elif place.family:
            entities = self._roots(place.family)
        return {Place(entity) for entity in entities}

    def _roots(self, family: Family) -> set[Iri]:
        """Returns the entities that have no parent in a version where they have children, or none in either."""
        roots: set[Iri] = set()
        alone = set(self._by_family[family])
        for tree in self._trees:
            roots |= tree.children.keys() - tree.with_parent
            alone -= tree.with_parent
        return alone.union(root for root in roots if family_of(self._review, root) is family)

    def _telling_places(self, place: Place) -> set[Place]:
        """Returns the places inside one, with those inside it for any that holds nearly everything."""
        places = self._inside(place)
        passed = {place}
        nearly_all = max(len(self.members_of(place)) * _NEARLY_ALL, 2)
        while places:
            largest = min(places, key=self._rank)
            inside = self._inside(largest) - passed - {largest}
            if len(self.members_of(largest)) < nearly_all or not inside:
                break
            passed.add(largest)
            places = (places | inside) - passed
        return places

    def _rank(self, place: Place) -> tuple[int, Iri, str]:
        return -len(self.members_of(place)), place.entity, place.family or ""

    def _divide(self, area: Area, places: set[Place], most: int, smallest: float) -> None:
        """Gives an area its largest places as children, and what they leave as its rest."""
        ranked = sorted(places, key=self._rank)
        largest = [place for place in ranked[:most] if len(self.members_of(place)) >= max(smallest, 1)]
        area.children = [self._area_of(place) for place in largest]
        area.children.sort(key=lambda child: (-child.count, child.name.casefold()))
        left = self.members_of(area.place).difference(*map(self.members_of, largest))
        if not (largest and left):
            return
        area.rest = Area(place=area.place, name="Elsewhere", count=len(left), tones=self._tones_of(left))
        area.rest.changes = list(chain.from_iterable(map(self._changes.__getitem__, left)))

    def _area_of(self, place: Place) -> Area:
        members = self.members_of(place)
        name = name_of_place(self._review, place)
        return Area(place=place, name=name, count=len(members), tones=self._tones_of(members))

    def _tones_of(self, members: set[Iri]) -> dict[Tone, int]:
        tones = {}
        for tone, entities in self._by_tone.items():
            if count := len(members & entities):
                tones[tone] = count
        return tones


def name_of_place(review: Review, place: Place) -> str:
    if place.entity:
        return review.name(place.entity)
    return place.family.capitalize() if place.family else "Everything"


def files_of_place(review: Review, place: Place, progress: Progress = silent) -> frozenset[str]:
    """Returns the newest paths of the files in which the changes of a place lie."""
    paths: set[str] = set()
    if files := review.files:
        selector = Selector(review, place.applied_to(Criteria()))
        for entity in tracked(review.entities, progress, _STEP, 200):
            for change in selector.changes(entity):
                paths.update(files.newest_paths(change.old_files, change.new_files))
    return frozenset(paths)


def _tone_of(review: Review, changes: Sequence[Change]) -> Tone:
    if len(changes) == 1:
        return topic_of(review, changes[0]).tone
    tones = {topic_of(review, change).tone for change in changes}
    return next(tone for tone in MAP_TONES if tone in tones)
