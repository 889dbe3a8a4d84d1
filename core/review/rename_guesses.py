"""Gathers the signs by which a diff takes a created entity for a deleted one under a new IRI."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain, product
from typing import NamedTuple, TypeAlias

from ..diff.structural import ByEntity, Comparison
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.accessors import triple_of
from ..model.axioms import is_reserved
from ..model.facts import LABEL, LABEL_PREDICATES, Hierarchy, Kind
from ..model.ontology import Ontology
from ..model.patterns import patterns_of
from ..model.scans import triples_with
from ..model.terms import is_literal, lexical, literal_parts
from ..model.types import Iri, StatementText, as_term
from . import predicates
from .changes import Answers, Rename
from .rename_matching import IGNORED_PREDICATES, Forward, Match, Overlap, Profile, RenameMatcher
from .rename_signs import Signs

_FEWEST_IN_A_WAVE = 5
# A shorter text, such as "To do" or "A pet.", does not tell one term from another.
_FEWEST_WORDS = 3
_MOST_SIBLINGS_ASKED = 30
_COMMENTS = frozenset({v.rdfs("comment")})
_PLACING = predicates.PARENTS | {v.TYPE}
# A class is as disjoint from the others as its siblings are.
_TELLING_NOTHING = v.BUILT_IN_ANNOTATIONS | v.owl.terms("disjointWith propertyDisjointWith differentFrom")
_GAPS = re.compile(r"[\s_-]+")

_ByLabel: TypeAlias = dict[str, set[Iri]]


class _Description(NamedTuple):
    """What is said of an entity itself."""

    statements: list[StatementText]
    definitions: set[str]
    synonyms: set[str]


class _Side:
    """The entities that only one side has."""

    def __init__(self, ontology: Ontology, entities: set[Iri], changed: ByEntity) -> None:
        self.ontology = ontology
        self._entities = entities
        self._changed = changed
        self._descriptions: dict[Iri, _Description] = {}

    def description(self, entity: Iri) -> _Description:
        if entity not in self._descriptions:
            statements = self.ontology.about(entity)
            synonyms = set(map(_spelling, _texts(statements, predicates.SYNONYMS)))
            self._descriptions[entity] = _Description(statements, _definitions(statements), synonyms)
        return self._descriptions[entity]

    @lazy
    def by_label(self) -> _ByLabel:
        found = defaultdict(set)
        statements = chain.from_iterable(map(self._changed.__getitem__, self._entities))
        for entity, _, value in triples_with(statements, LABEL_PREDICATES):
            if is_literal(value):
                found[lexical(value).casefold()].add(entity)
        return dict(found)

    def has_namesake(self, entity: Iri) -> bool:
        """Looks among all entities, which takes a pass over the ontology."""
        labels = self.ontology.values(LABEL, entity)
        return any(set(self.ontology.holders(LABEL, label)) - {entity} for label in labels)

    def is_boilerplate(self, definition: str, entity: Iri) -> bool:
        """Tells whether an entity's neighbours have the same text, as they do if it came from a template."""
        if len(definition.split()) < _FEWEST_WORDS or self._definition_counts[definition] > 1:
            return True
        siblings: set[Iri] = set()
        for hierarchy in Hierarchy:
            for parent in self.ontology.parents(hierarchy, entity):
                siblings |= self.ontology.children(hierarchy, parent)
        asked = sorted(siblings - {entity})[:_MOST_SIBLINGS_ASKED]
        return any(definition in self.description(sibling).definitions for sibling in asked)

    @lazy
    def _definition_counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for entity in self._entities:
            counts.update(_definitions(self._changed[entity]))
        return counts


class GuessMatcher(RenameMatcher):
    """Matches two entities only on what tells an entity from its siblings, and says how sure that is."""

    rounds = 4

    def __init__(self, comparison: Comparison, gone: set[Iri], born: set[Iri], answers: Answers) -> None:
        super().__init__(comparison, gone, born, answers)
        removed, added = comparison.group()
        self._old = _Side(comparison.old, gone, removed)
        self._new = _Side(comparison.new, born, added)
        self._forward: Forward | None = None

    def match(self, gone: set[Iri], born: set[Iri], forward: Forward | None) -> list[Rename]:
        # Where all terms get new IRIs at once, no statement matches until the terms around it are taken as renamed.
        supposed = {old: new for old, new in self._namesakes.items() if old in gone and new in born}

        def supposing(term: Iri) -> Iri:
            if term in supposed:
                return supposed[term]
            return forward(term) if forward else term

        self._forward = supposing if len(supposed) > 1 else forward
        renames = []
        for olds, news in self._by_kind(gone, born):
            renames += super().match(olds, news, self._forward)
        return sorted(renames)

    def _by_kind(self, gone: set[Iri], born: set[Iri]) -> list[tuple[set[Iri], set[Iri]]]:
        """Keeps the thousands of uses of a lost property from being looked for in every new class."""
        groups: dict[Kind, tuple[set[Iri], set[Iri]]] = defaultdict(lambda: (set(), set()))
        for entity in gone:
            groups[self._old.ontology.kind(entity)][0].add(entity)
        for entity in born:
            groups[self._new.ontology.kind(entity)][1].add(entity)
        return [(olds, news) for olds, news in groups.values() if olds and news]

    @lazy
    def _namesakes(self) -> dict[Iri, Iri]:
        """Pairs the entities that are alone in having a label among the deleted, and among the created."""
        pairs = {}
        for label, olds in sorted(self._old.by_label.items()):
            news = self._new.by_label.get(label, set())
            if len(olds) == len(news) == 1 and not self._is_rejected(*olds, *news):
                pairs[min(olds)] = min(news)
        return pairs

    @lazy
    def _is_wave(self) -> bool:
        return len(self._namesakes) >= _FEWEST_IN_A_WAVE and 2 * len(self._namesakes) > len(self._gone)

    def _judge(self, old: Profile, new: Profile) -> Match | None:
        signs = self._signs(old, new)
        if signs.confidence() is None:
            return None
        signs = self._looked_at_closely(signs, old.entity, new.entity)
        confidence = signs.confidence()
        if confidence is None:
            return None
        score = signs.score()
        if signs.is_label_shared and self._lie_in_one_file(old.entity, new.entity):
            score += 1
        return Match(score, signs.words(), confidence)

    def _signs(self, old: Profile, new: Profile) -> Signs:
        before, after = self._old.description(old.entity), self._new.description(new.entity)
        old_names, new_names = _names(old), _names(new)
        same_label = bool(old.labels or new.labels) and not old_names.isdisjoint(new_names)
        if same_label and old.labels and new.labels:
            same_label = self._share_a_word(old.entity, new.entity)
        same_definition = not before.definitions.isdisjoint(after.definitions)
        shared = old.patterns & new.patterns
        own = shared & patterns_of(new.entity, after.statements, IGNORED_PREDICATES, None)
        same_parent, other_place = self._compare_places(old.entity, new.entity)
        return Signs(
            overlap=Overlap(len(shared), len(old.patterns) + len(new.patterns) - len(shared)),
            same_label=same_label,
            is_label_shared=self._is_shared(old.labels & new.labels),
            other_label=bool(old.labels and new.labels) and not same_label,
            label_is_synonym=not same_label and bool(old_names & after.synonyms or new_names & before.synonyms),
            label_is_part=any(one in other or other in one for one, other in product(old_names, new_names)),
            same_local_name=old.local_name == new.local_name,
            same_definition=same_definition,
            other_definition=bool(before.definitions and after.definitions) and not same_definition,
            same_parent=same_parent,
            other_place=other_place,
            same_axiom=any(map(_is_axiom, own)),
            uses=len(shared) - len(own),
            is_in_wave=self._is_wave,
        )

    def _share_a_word(self, old: Iri, new: Iri) -> bool:
        """The English "gift" is not the German "Gift". A label without a language may be in any."""
        before, after = self._old.ontology.values(LABEL, old), self._new.ontology.values(LABEL, new)
        if not set(before).isdisjoint(after):
            return True
        for (text, language), (other_text, other_language) in product(map(_word, before), map(_word, after)):
            if text == other_text and (language == other_language or not language or not other_language):
                return True
        return False

    def _looked_at_closely(self, signs: Signs, old: Iri, new: Iri) -> Signs:
        """Asks the slower questions, where a match rests on a label or on a definition alone."""
        if signs.same_label and not signs.is_label_shared:
            doubted = replace(signs, is_label_shared=True)
            if doubted.confidence() is None and (self._old.has_namesake(old) or self._new.has_namesake(new)):
                return doubted
        if signs.same_definition and not signs.same_label:
            kept = self._old.description(old).definitions & self._new.description(new).definitions
            if all(self._old.is_boilerplate(text, old) or self._new.is_boilerplate(text, new) for text in kept):
                return replace(signs, same_definition=False)
        return signs

    def _is_shared(self, labels: set[str]) -> bool:
        """Tells whether each of some labels belongs to several deleted entities, or to several created ones."""
        for label in labels:
            if len(self._old.by_label.get(label, ())) < 2 and len(self._new.by_label.get(label, ())) < 2:
                return False
        return bool(labels)

    def _compare_places(self, old: Iri, new: Iri) -> tuple[bool, bool]:
        """Returns whether they have a parent in common, and whether they are known to lie apart."""
        ontology = self._new.ontology
        is_apart = False
        for hierarchy in Hierarchy:
            before = self._old.ontology.parents(hierarchy, old)
            if not before:
                continue
            if self._forward:
                before = set(map(self._forward, before))
            after = ontology.parents(hierarchy, new)
            if before & after:
                return True, False
            # A parent that the new side does not know may have been renamed too, in a file that is not compared.
            known = [each for each in before if ontology.describes(each) or ontology.children(hierarchy, each)]
            if after and known and not _are_in_line(ontology, hierarchy, known, new):
                is_apart = True
        return False, is_apart

    def _lie_in_one_file(self, old: Iri, new: Iri) -> bool:
        files = self._comparison.files
        for before, after in files.pairs if files else ():
            if before and after and before.ontology.describes(old) and after.ontology.describes(new):
                return True
        return False


def _are_in_line(ontology: Ontology, hierarchy: Hierarchy, former_parents: list[Iri], entity: Iri) -> bool:
    """Tells whether an entity only went deeper under a former parent, or up to an ancestor of one."""
    if not ontology.ancestors(hierarchy, entity).isdisjoint(former_parents):
        return True
    parents = ontology.parents(hierarchy, entity)
    return any(parents & ontology.ancestors(hierarchy, former) for former in former_parents)


def _names(profile: Profile) -> set[str]:
    """An entity without a label goes by its local name."""
    return set(map(_spelling, profile.labels or [profile.local_name]))


def _word(label: str) -> tuple[str, str]:
    """Returns the spelling and the main language of a label's fact."""
    text, language, _ = literal_parts(as_term(label[1:]))
    return _spelling(text), language.lower().partition("-")[0]


def _spelling(name: str) -> str:
    return _GAPS.sub("", name).casefold()


def _texts(statements: Iterable[StatementText], properties: Collection[Iri]) -> set[str]:
    values = [value for _, _, value in triples_with(statements, properties)]
    return {" ".join(lexical(value).split()) for value in values if is_literal(value)}


def _definitions(statements: list[StatementText]) -> set[str]:
    """Many vocabularies define their terms in a comment."""
    return _texts(statements, predicates.DEFINITIONS) or _texts(statements, _COMMENTS)


def _is_axiom(pattern: str) -> bool:
    """Tells whether a statement is a restriction, a domain or the like, and not a parent, a type or an annotation."""
    triple = triple_of(StatementText(pattern))
    if triple is None:
        return False
    _, predicate, value = triple
    if predicate in _PLACING:
        return value is None
    return is_reserved(predicate) and predicate not in _TELLING_NOTHING
