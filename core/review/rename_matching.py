"""Recognises a deleted entity in a created one, by its labels, its local name and the statements that use it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from ..diff.structural import ByEntity, Comparison
from ..lazy import lazy
from ..model.facts import LABEL, Kind
from ..model.label_facts import label_text
from ..model.namespaces import local_part_of, namespace_of
from ..model.ontology import Ontology
from ..model.patterns import PatternSieve, patterns_of
from ..model.scans import uses_of
from ..model.types import Iri
from ..phrases import counted, listed
from ..syntax.obo.terms import ID
from .changes import Answers, Rename

# A statement that many entities share, such as a common parent, says little about which became which.
_MOST_SHARERS = 5
# With more created entities than this, it pays to sift them before making their profiles.
_MOST_UNSIFTED = 200
# An OBO id repeats the IRI, so it differs in every rename.
_IGNORED_PREDICATES = frozenset({ID})

_Forward: TypeAlias = Callable[[Iri], Iri]


class _Profile(NamedTuple):
    """What an entity can be recognised by."""

    kind: Kind
    local_name: str
    labels: set[str]
    # Its statements and those that use it, with its own IRI blanked out.
    patterns: set[str]

    def clues(self) -> set[str]:
        return self.patterns | self.labels | {self.local_name}


class _Match(NamedTuple):
    score: float
    evidence: str


class RenameMatcher:
    """Matches among the entities that one comparison deletes and creates."""

    def __init__(self, comparison: Comparison, gone: set[Iri], born: set[Iri], answers: Answers) -> None:
        self._comparison = comparison
        self._gone = gone
        self._born = born
        self._answers = answers

    @lazy
    def _old_uses(self) -> ByEntity:
        return uses_of(self._gone, self._comparison.removed)

    @lazy
    def _new_uses(self) -> ByEntity:
        return uses_of(self._born, self._comparison.added)

    def match(self, gone: set[Iri], born: set[Iri], forward: _Forward | None) -> list[Rename]:
        """Finds renames among the entities that are still unmatched. `forward` makes the renames found so far."""
        olds = _profiles(self._comparison.old, gone, self._old_uses, forward)
        if len(born) > _MOST_UNSIFTED:
            born = self._with_a_clue(born, olds)
        news = _profiles(self._comparison.new, born, self._new_uses, None)

        matches = {}
        for old, new in _candidates(olds, news):
            if not self._is_rejected(old, new) and (match := _match(olds[old], news[new])):
                matches[old, new] = match
        return _mutual_best(matches)

    def _with_a_clue(self, born: set[Iri], olds: dict[Iri, _Profile]) -> set[Iri]:
        """Leaves out, cheaply, most of the new entities that share nothing with an old one."""
        patterns: list[str] = []
        labels = set()
        local_names = set()
        for profile in olds.values():
            patterns += profile.patterns
            labels.update(profile.labels)
            local_names.add(profile.local_name)
        sieve = PatternSieve(patterns, labels)
        likely = set()
        for entity in born:
            if local_part_of(entity) in local_names or sieve.may_match(entity, self._new_uses[entity]):
                likely.add(entity)
        return likely

    def _is_rejected(self, old: Iri, new: Iri) -> bool:
        if self._answers.get((old, new)) is False:
            return True
        return self._answers.get((namespace_of(old), namespace_of(new))) is False


def _profiles(ontology: Ontology, entities: set[Iri], uses: ByEntity, forward: _Forward | None) -> dict[Iri, _Profile]:
    profiles = {}
    for entity in entities:
        profiles[entity] = _Profile(
            kind=ontology.kind(entity),
            local_name=local_part_of(entity),
            labels={label_text(value).casefold() for value in ontology.values(LABEL, entity)},
            patterns=patterns_of(entity, uses[entity], _IGNORED_PREDICATES, forward),
        )
    return profiles


def _candidates(olds: dict[Iri, _Profile], news: dict[Iri, _Profile]) -> Iterator[tuple[Iri, Iri]]:
    """Yields the old and new entities that share a clue which few other new ones have."""
    sharers = defaultdict(list)
    for new, profile in news.items():
        for clue in profile.clues():
            sharers[clue].append(new)
    for old, profile in olds.items():
        found = set()
        for clue in sharers.keys() & profile.clues():
            if len(sharers[clue]) <= _MOST_SHARERS:
                found.update(sharers[clue])
        for new in found:
            yield old, new


def _match(old: _Profile, new: _Profile) -> _Match | None:
    """Scores two entities as a rename, or returns None if they are too unlike. docs/review.md gives the rules."""
    if old.kind != new.kind:
        return None
    shared = len(old.patterns & new.patterns)
    total = len(old.patterns) + len(new.patterns) - shared
    likeness = shared / (total or 1)
    has_same_label = not old.labels.isdisjoint(new.labels)
    has_same_local_name = old.local_name == new.local_name

    if has_same_label or has_same_local_name:
        is_match = likeness >= 0.25 or (has_same_local_name and (has_same_label or total == 0))
    elif old.labels and new.labels:
        is_match = shared >= 3 and likeness >= 0.5
    else:
        is_match = shared >= 2 and likeness >= 0.6
    if not is_match:
        return None

    score = likeness
    evidence = []
    if has_same_label:
        score += 1
        evidence.append("the same label")
    if has_same_local_name:
        score += 1
        evidence.append("the same local name")
    evidence.append(f"{shared:,} of {counted(total, 'statement')} in common")
    return _Match(score, listed(evidence))


def _mutual_best(matches: dict[tuple[Iri, Iri], _Match]) -> list[Rename]:
    """Keeps the pairs in which each entity is the other's best match, with no tie."""
    scores = defaultdict(list)
    for (old, new), match in matches.items():
        scores[old].append(match.score)
        scores[new].append(match.score)
    renames = []
    for (old, new), match in matches.items():
        if _is_sole_best(match.score, scores[old]) and _is_sole_best(match.score, scores[new]):
            renames.append(Rename(old, new, match.evidence))
    return sorted(renames)


def _is_sole_best(score: float, scores: list[float]) -> bool:
    return max(scores) == score and scores.count(score) == 1
