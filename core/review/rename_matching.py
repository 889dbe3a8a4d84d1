"""Pairs deleted entities with created ones that share a label, a local name or a statement, and keeps the best."""

from __future__ import annotations

from abc import ABC, abstractmethod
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
from ..phrases import counted
from ..syntax.obo.terms import ID
from .changes import Answers, Confidence, Rename

# A statement that many entities share, such as a common parent, says little about which became which.
_MOST_SHARERS = 5
# With more created entities than this, it pays to sift them before making their profiles.
_MOST_UNSIFTED = 200
# An OBO id repeats the IRI, so it differs in every rename.
IGNORED_PREDICATES = frozenset({ID})

Forward: TypeAlias = Callable[[Iri], Iri]


class Profile(NamedTuple):
    """What an entity can be recognised by."""

    entity: Iri
    kind: Kind
    local_name: str
    labels: set[str]
    # Its statements and those that use it, with its own IRI blanked out.
    patterns: set[str]

    def clues(self) -> set[str]:
        return self.patterns | self.labels | {self.local_name}


class Overlap(NamedTuple):
    """How many statements two entities have in common, and how many they have together."""

    shared: int
    total: int

    @classmethod
    def of(cls, old: Profile, new: Profile) -> Overlap:
        shared = len(old.patterns & new.patterns)
        return cls(shared, len(old.patterns) + len(new.patterns) - shared)

    @property
    def likeness(self) -> float:
        return self.shared / (self.total or 1)

    @property
    def words(self) -> str:
        return f"{self.shared:,} of {counted(self.total, 'statement')} in common"


class Match(NamedTuple):
    score: float
    evidence: str
    confidence: Confidence


class RenameMatcher(ABC):
    """Matches among the entities that one comparison deletes and creates. A subclass says what makes a match."""

    # The renames of one round can make the statements of further entities match.
    rounds = 2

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

    def match(self, gone: set[Iri], born: set[Iri], forward: Forward | None) -> list[Rename]:
        """Finds renames among the entities that are still unmatched. `forward` makes the renames found so far."""
        olds = _profiles(self._comparison.old, gone, self._old_uses, forward)
        if len(born) > _MOST_UNSIFTED:
            born = self._with_a_clue(born, olds)
        news = _profiles(self._comparison.new, born, self._new_uses, None)

        matches = {}
        for old, new in _candidates(olds, news):
            if olds[old].kind != news[new].kind or self._is_rejected(old, new):
                continue
            if match := self._judge(olds[old], news[new]):
                matches[old, new] = match
        return _mutual_best(matches)

    @abstractmethod
    def _judge(self, old: Profile, new: Profile) -> Match | None:
        """Scores two entities of one kind as a rename, or returns None if they are too unlike."""

    def _with_a_clue(self, born: set[Iri], olds: dict[Iri, Profile]) -> set[Iri]:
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


def _profiles(ontology: Ontology, entities: set[Iri], uses: ByEntity, forward: Forward | None) -> dict[Iri, Profile]:
    profiles = {}
    for entity in entities:
        profiles[entity] = Profile(
            entity=entity,
            kind=ontology.kind(entity),
            local_name=local_part_of(entity),
            labels={label_text(value).casefold() for value in ontology.values(LABEL, entity)},
            patterns=patterns_of(entity, uses[entity], IGNORED_PREDICATES, forward),
        )
    return profiles


def _candidates(olds: dict[Iri, Profile], news: dict[Iri, Profile]) -> Iterator[tuple[Iri, Iri]]:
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


def _mutual_best(matches: dict[tuple[Iri, Iri], Match]) -> list[Rename]:
    """Keeps the pairs in which each entity is the other's best match, with no tie."""
    scores = defaultdict(list)
    for (old, new), match in matches.items():
        scores[old].append(match.score)
        scores[new].append(match.score)
    renames = []
    for (old, new), match in matches.items():
        if _is_sole_best(match.score, scores[old]) and _is_sole_best(match.score, scores[new]):
            renames.append(Rename(old, new, match.evidence, match.confidence))
    return sorted(renames)


def _is_sole_best(score: float, scores: list[float]) -> bool:
    return max(scores) == score and scores.count(score) == 1
