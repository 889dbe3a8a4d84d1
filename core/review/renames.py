"""Finds the entities that only got another IRI, one by one or a namespace at a time."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from ..diff.structural import Comparison, Status
from ..model.facts import KIND, Kind
from ..model.namespaces import local_part_of, moved_to, namespace_of
from ..model.terms import iri
from ..model.types import Iri
from ..phrases import counted
from .changes import Answers, Confidence, Rename
from .rename_guesses import GuessMatcher
from .rename_matching import RenameMatcher

__all__ = ["Answers", "Renaming", "find_renames"]

_FEWEST_MOVED = 2
# So many local names hardly reappear by chance.
_FEWEST_SURELY_MOVED = 5


class Renaming:
    """The renames of one comparison, as a map from old IRIs to new ones and back."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self.renames: list[Rename] = []
        # Both are keyed by the old IRI.
        self._entity_renames: dict[Iri, Rename] = {}
        self._namespace_moves: dict[Iri, Rename] = {}
        self._former: dict[Iri, Iri] = {}
        self._move_of_term: dict[Iri, Rename | None] = {}

    def __bool__(self) -> bool:
        return bool(self.renames)

    def add(self, rename: Rename) -> None:
        self.renames.append(rename)
        self._move_of_term.clear()
        self._former[rename.new] = rename.old
        if rename.is_namespace:
            self._namespace_moves[rename.old] = rename
        else:
            self._entity_renames[rename.old] = rename

    def cause(self, term: Iri) -> Rename | None:
        """Returns the rename that applies to an old IRI."""
        if term in self._entity_renames or not self._namespace_moves:
            return self._entity_renames.get(term)
        if term not in self._move_of_term:
            self._move_of_term[term] = self._move_followed_by(term)
        return self._move_of_term[term]

    def _move_followed_by(self, term: Iri) -> Rename | None:
        move = self._namespace_moves.get(namespace_of(term))
        if move is None:
            return None
        old, new = self._comparison.old, self._comparison.new
        target = moved_to(move.new, term)
        # It stayed behind, or its place in the new namespace belongs to another entity.
        if new.describes(term) or old.describes(target) or target in self._former:
            return None
        # What was deleted in the move keeps its old IRI.
        if old.describes(term) and not new.describes(target):
            return None
        return move

    def forward(self, term: Iri) -> Iri:
        """Returns what an old IRI became, which is most often the same IRI."""
        rename = self.cause(term)
        if rename is None:
            return term
        if rename.is_namespace:
            return moved_to(rename.new, term)
        return rename.new

    def backward(self, term: Iri) -> Iri:
        """Returns what a new IRI was, which is most often the same IRI."""
        former = self._former.get(term)
        if former and self.forward(former) == term:
            return former
        if not self._namespace_moves:
            return term
        if former_namespace := self._former.get(namespace_of(term)):
            former = moved_to(former_namespace, term)
            if self.forward(former) == term:
                return former
        return term


def find_renames(comparison: Comparison, answers: Answers, matcher: type[RenameMatcher] = GuessMatcher) -> Renaming:
    """Matches deleted entities with created ones: as the user said, then by namespace, then by their statements."""
    renaming = Renaming(comparison)
    removed, added = comparison.group()
    gone = {entity for entity in removed if entity not in added and comparison.status(entity) is Status.REMOVED}
    born = {entity for entity in added if entity not in removed and comparison.status(entity) is Status.ADDED}

    for (old, new), is_confirmed in sorted(answers.items()):
        if is_confirmed and old in gone and new in born:
            renaming.add(Rename(old, new, "given by you", Confidence.CONFIRMED))
            gone.remove(old)
            born.remove(new)
    if not gone or not born:
        return renaming

    old_headers = _ontologies_among(gone, comparison)
    new_headers = _ontologies_among(born, comparison)
    for old, new in _headers_of_one_file(old_headers, new_headers, comparison):
        if answers.get((old, new), True):
            renaming.add(Rename(old, new, "it is the ontology's own IRI", Confidence.NEAR_CERTAIN))
    gone.difference_update(old_headers)
    born.difference_update(new_headers)

    for move in _namespace_moves(comparison, gone, born, answers):
        renaming.add(move)
    _add_single_renames(renaming, matcher(comparison, gone, born, answers), gone, born)
    return renaming


def _ontologies_among(entities: set[Iri], comparison: Comparison) -> list[Iri]:
    return [entity for entity in entities if comparison.kind(entity) is Kind.ONTOLOGY]


def _headers_of_one_file(old: list[Iri], new: list[Iri], comparison: Comparison) -> list[tuple[Iri, Iri]]:
    """Pairs the ontology IRIs that went with those that came. In a folder, each module has its own."""
    if comparison.files is None:
        return [(old[0], new[0])] if len(old) == len(new) == 1 else []
    found: dict[Iri, Iri] = {}
    for before, after in comparison.files.pairs:
        if before and after and before.names and after.names:
            old_iri, new_iri = iri(before.names[0]), iri(after.names[0])
            if old_iri in old and new_iri in new and new_iri not in found.values():
                found.setdefault(old_iri, new_iri)
    return list(found.items())


def _add_single_renames(renaming: Renaming, matcher: RenameMatcher, gone: set[Iri], born: set[Iri]) -> None:
    for _ in range(matcher.rounds):
        born = born.difference(map(renaming.forward, gone))
        gone = {entity for entity in gone if renaming.cause(entity) is None}
        if not gone or not born:
            return
        found = matcher.match(gone, born, cache(renaming.forward) if renaming else None)
        if not found:
            return
        for rename in found:
            renaming.add(rename)


def _namespace_moves(comparison: Comparison, gone: set[Iri], born: set[Iri], answers: Answers) -> Iterator[Rename]:
    """Yields a move for each namespace of whose entities more than half reappear in one other namespace."""
    departures = Counter(map(namespace_of, gone))
    remaining: Counter[Iri] | None = None
    taken: set[Iri] = set()
    for (old, new), count in _reappearances(gone, born):
        answer = answers.get((old, new))
        if answer is False or old in taken or new in taken:
            continue
        if not answer and count < _FEWEST_MOVED:
            continue
        if remaining is None:
            # This takes a pass over the whole ontology, so it waits until a move is likely.
            remaining = Counter(map(namespace_of, dict(comparison.new.facts(KIND))))
        total = departures[old] + remaining[old]
        if answer or count * 2 > total:
            taken.update((old, new))
            evidence = f"{count:,} of its {counted(total, 'entity', 'entities')} reappear under the same local name"
            confidence = Confidence.NEAR_CERTAIN if count >= _FEWEST_SURELY_MOVED else Confidence.LIKELY
            yield Rename(old, new, evidence, Confidence.CONFIRMED if answer else confidence, is_namespace=True)


def _reappearances(gone: set[Iri], born: set[Iri]) -> list[tuple[tuple[Iri, Iri], int]]:
    """Counts the local names that left one namespace and turned up in another. The commonest pairs come first."""
    arrivals = defaultdict(list)
    for entity in born:
        arrivals[local_part_of(entity)].append(namespace_of(entity))
    counts: Counter[tuple[Iri, Iri]] = Counter()
    for entity in gone:
        for namespace in arrivals.get(local_part_of(entity), ()):
            counts[namespace_of(entity), namespace] += 1
    return sorted(counts.items(), key=lambda item: (-item[1], item[0]))
