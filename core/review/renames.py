"""Finds the entities that only got another IRI, one by one or a namespace at a time."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, partial
from typing import NamedTuple

from ..diff.structural import Comparison, Status
from ..model import facts as f
from ..model import vocabulary as v
from ..model.facts import Kind
from ..model.ontology import Ontology
from ..model.substitution import substituted
from ..model.terms import literal_parts, split_iri
from ..phrases import counted, listed
from ..syntax.obo.terms import ID
from .changes import Rename

# For an old and a new term, whether the user confirmed or rejected the rename. A namespace is given as a term too.
Answers = Mapping[tuple[str, str], bool]

_ITSELF = "<?>"
_SYMMETRIC = tuple(f"{predicate} <" for predicate in v.SYMMETRIC)
_FEWEST_MOVED = 2
# A statement that many entities share, such as a common parent, says little about which became which.
_MOST_SHARERS = 5
_MANY = 200


def namespace_of(term: str) -> str:
    return f"<{split_iri(term[1:-1])[0]}>"


def _local(term: str) -> str:
    return split_iri(term[1:-1])[1]


class Renaming:
    """Old terms to new ones, and back."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self.renames: list[Rename] = []
        self._entities: dict[str, Rename] = {}
        self._namespaces: dict[str, Rename] = {}
        self._former: dict[str, str] = {}
        self._moves: dict[str, Rename | None] = {}

    def __bool__(self) -> bool:
        return bool(self.renames)

    def add(self, rename: Rename) -> None:
        self.renames.append(rename)
        self._moves.clear()
        (self._namespaces if rename.is_namespace else self._entities)[rename.old] = rename
        self._former[rename.new] = rename.old

    def cause(self, term: str) -> Rename | None:
        """The rename that applies to an old term."""
        if term in self._entities or not self._namespaces:
            return self._entities.get(term)
        if term not in self._moves:
            move, old, new = self._namespaces.get(namespace_of(term)), self._comparison.old, self._comparison.new
            target = move.new[:-1] + _local(term) + ">" if move else ""
            # What was deleted in the move keeps its old IRI, and so does what stayed behind.
            follows = move and not new.describes(term) and not old.describes(target) and target not in self._former
            self._moves[term] = move if follows and old.describes(term) <= new.describes(target) else None
        return self._moves[term]

    def finder(self) -> Callable[[str], Rename | None]:
        """`cause`, in the form that is quickest for many terms."""
        return cache(self.cause) if self._namespaces else self._entities.get

    def forward(self, term: str) -> str:
        rename = self.cause(term)
        return term if rename is None else rename.new[:-1] + _local(term) + ">" if rename.is_namespace else rename.new

    def backward(self, term: str) -> str:
        namespace = self._former.get(namespace_of(term))
        choices = (self._former.get(term), namespace and namespace[:-1] + _local(term) + ">")
        return next((old for old in choices if old and self.forward(old) == term), term)


def find_renames(comparison: Comparison, answers: Answers) -> Renaming:
    renaming, (lost, gained) = Renaming(comparison), comparison.group()
    gone = {e for e in lost if e not in gained and comparison.status(e) is Status.REMOVED}
    born = {e for e in gained if e not in lost and comparison.status(e) is Status.ADDED}
    for (old, new), is_confirmed in sorted(answers.items()):
        if is_confirmed and old in gone and new in born:
            renaming.add(Rename(old, new, "given by you", is_confirmed=True))
            gone.remove(old)
            born.remove(new)
    if not gone or not born:
        return renaming
    headers = [[e for e in side if comparison.kind(e) is Kind.ONTOLOGY] for side in (gone, born)]
    if len(headers[0]) == len(headers[1]) == 1 and answers.get((headers[0][0], headers[1][0]), True):
        renaming.add(Rename(headers[0][0], headers[1][0], "it is the ontology's own IRI"))
    gone, born = gone.difference(headers[0]), born.difference(headers[1])
    for move in _namespace_moves(comparison, gone, born, answers):
        renaming.add(move)
    # A first round of renames can make the statements of further entities match.
    removed, added = _Uses(comparison.removed, gone), _Uses(comparison.added, born)
    for _ in range(2):
        born -= {renaming.forward(entity) for entity in gone}
        gone = {entity for entity in gone if renaming.cause(entity) is None}
        found = []
        if gone and born:
            olds = _profiles(comparison.old, gone, removed, cache(renaming.forward) if renaming else None)
            likely = _with_a_clue(born, added, olds) if len(born) > _MANY else born
            found = _single_renames(olds, _profiles(comparison.new, likely, added, None), answers)
        for rename in found:
            renaming.add(rename)
        if not found:
            break
    return renaming


def _namespace_moves(comparison: Comparison, gone: set[str], born: set[str], answers: Answers) -> Iterable[Rename]:
    arrivals = defaultdict(list)
    for entity in born:
        arrivals[_local(entity)].append(namespace_of(entity))
    pairs = Counter((namespace_of(entity), new) for entity in gone for new in arrivals.get(_local(entity), ()))
    departures, taken = Counter(map(namespace_of, gone)), set()
    remaining: Counter[str] | None = None
    for (old, new), count in sorted(pairs.items(), key=lambda item: (-item[1], item[0])):
        answer = answers.get((old, new))
        if answer is False or old in taken or new in taken or (not answer and count < _FEWEST_MOVED):
            continue
        if remaining is None:
            remaining = Counter(namespace_of(entity) for entity in dict(comparison.new.facts(f.KIND)))
        if answer or count * 2 > departures[old] + remaining[old]:
            taken |= {old, new}
            total = counted(departures[old] + remaining[old], "entity", "entities")
            evidence = f"{count:,} of its {total} reappear under the same local name"
            yield Rename(old, new, evidence, is_namespace=True, is_confirmed=bool(answer))


class _Profile(NamedTuple):
    kind: Kind
    labels: set[str]
    # Its statements and those that use it, with its own IRI blanked out.
    features: set[str]


class _Uses(dict[str, list[str]]):
    """The statements that name each of some entities."""

    def __init__(self, texts: list[str], entities: set[str]) -> None:
        super().__init__({entity: [] for entity in entities})
        for text in texts:
            terms = text.split(" ", 2 if text[-1] == '"' and text[0] == "<" else -1)
            if len(terms) != 3:
                for entity in entities.intersection(terms):
                    self[entity].append(text)
                continue
            subject, predicate, value = terms
            if subject in entities:
                self[subject].append(text)
            if predicate in entities and predicate != subject:
                self[predicate].append(text)
            if value[0] == "<" and value in entities and value != subject and value != predicate:
                self[value].append(text)


def _features(entity: str, texts: list[str], forward: Callable[[str], str] | None) -> set[str]:
    def blank(term: str) -> str:
        return _ITSELF if term == entity else forward(term) if forward else term

    found = set()
    for text in texts:
        subject, predicate, rest = text.split(" ", 2)
        if predicate == ID or (predicate == v.TYPE and rest in f.TYPE_KINDS):
            continue
        if forward or entity in rest or predicate in v.SYMMETRIC or subject == predicate or subject[0] != "<":
            found.add(substituted(text, blank))
        else:
            found.add(f"{_ITSELF} {predicate} {rest}" if subject == entity else f"{subject} {_ITSELF} {rest}")
    return found


def _profiles(
    ontology: Ontology, entities: set[str], uses: _Uses, forward: Callable[[str], str] | None
) -> dict[str, _Profile]:
    return {
        entity: _Profile(
            ontology.kind(entity),
            {literal_parts(x[1:]).text.casefold() for x in ontology.values(f.LABEL, entity)},
            _features(entity, uses[entity], forward),
        )
        for entity in entities
    }


def _with_a_clue(born: set[str], uses: _Uses, olds: Mapping[str, _Profile]) -> set[str]:
    """Leaves out, cheaply, most of the new entities that share nothing with an old one."""
    features = [feature for profile in olds.values() for feature in profile.features]
    tails = {feature.partition(" ")[2] for feature in features if feature.startswith(_ITSELF)}
    # A statement that uses the new entity elsewhere starts as the feature does, or is about the entity.
    users = {feature[: feature.index(" ")] for feature in features if feature.find(_ITSELF, 1) > 0}
    labels, names = {label for profile in olds.values() for label in profile.labels}, set(map(_local, olds))

    def is_clue(entity: str, text: str) -> bool:
        subject, _, tail = text.partition(" ")
        if subject in users or (users and tail.startswith(_SYMMETRIC)):
            return True
        if subject != entity:
            return False
        if labels and tail.startswith(f.LABEL_PREDICATES):
            value = f.first_term(tail.partition(" ")[2])
            if value[0] == '"' and literal_parts(value).text.casefold() in labels:
                return True
        return tail in tails or subject in tail

    return {e for e in born if _local(e) in names or any(map(partial(is_clue, e), uses[e]))}


def _clues(entity: str, profile: _Profile) -> set[str]:
    return profile.features | profile.labels | {_local(entity)}


def _candidates(olds: dict[str, _Profile], news: dict[str, _Profile]) -> Iterator[tuple[str, str]]:
    """The old and new entities that share a clue which few other new ones have."""
    sharers = defaultdict(list)
    for entity, profile in news.items():
        for clue in _clues(entity, profile):
            sharers[clue].append(entity)
    for old, profile in olds.items():
        sharing = (sharers[clue] for clue in sharers.keys() & _clues(old, profile))
        for new in {entity for entities in sharing if len(entities) <= _MOST_SHARERS for entity in entities}:
            yield old, new


def _single_renames(olds: dict[str, _Profile], news: dict[str, _Profile], answers: Answers) -> list[Rename]:
    scored = []
    for old, new in _candidates(olds, news):
        is_rejected = False in (answers.get((old, new)), answers.get((namespace_of(old), namespace_of(new))))
        if not is_rejected and (match := _match(olds[old], news[new], _local(old) == _local(new))):
            scored.append((match[0], old, new, match[1]))
    scores = defaultdict(list)
    for score, old, new, _ in scored:
        scores[old].append(score)
        scores[new].append(score)
    # Each must be the other's best match, with no tie.
    return sorted(
        Rename(old, new, evidence)
        for score, old, new, evidence in scored
        if all(max(scores[end]) == score and scores[end].count(score) == 1 for end in (old, new))
    )


def _match(old: _Profile, new: _Profile, has_same_local_name: bool) -> tuple[float, str] | None:
    shared = len(old.features & new.features)
    total = len(old.features) + len(new.features) - shared
    likeness, has_same_label = shared / (total or 1), not old.labels.isdisjoint(new.labels)
    if old.kind != new.kind:
        return None
    if has_same_label or has_same_local_name:
        is_match = likeness >= 0.25 or (has_same_local_name and (has_same_label or not total))
    elif old.labels and new.labels:
        is_match = shared >= 3 and likeness >= 0.5
    else:
        is_match = shared >= 2 and likeness >= 0.6
    clues = ["the same label"] * has_same_label + ["the same local name"] * has_same_local_name
    evidence = listed([*clues, f"{shared:,} of {counted(total, 'statement')} in common"])
    return (likeness + has_same_label + has_same_local_name, evidence) if is_match else None
