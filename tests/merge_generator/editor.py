"""One editor's copy of the ontology, with a record of what became of each fact and why."""

import re
from collections import Counter
from enum import StrEnum
from hashlib import blake2b
from typing import NamedTuple

from . import facts as f
from .writers.obo import fits_obo

SYLLABLES = ("ba", "de", "fi", "go", "ku", "la", "me", "ni", "po", "ru", "sa", "te", "vi", "wo", "xu", "zy")


class CannotEditError(Exception):
    """The ontology has no place for this edit."""


class Change(StrEnum):
    """What an editor meant by putting other facts in the place of one."""

    MOVED = "moved"
    REWORDED = "reworded"
    LIST_EDITED = "list edited"
    REWRITTEN = "rewritten"
    REMOVED = "removed"


class Fate(NamedTuple):
    change: Change
    successors: frozenset[f.Fact]


class Dice:
    """Seeded choices. A pick stays the same when other options go, which lets a failing case be shrunk."""

    def __init__(self, seed):
        self.seed = seed
        self.throws = 0

    def _score(self, option):
        return blake2b(repr((self.seed, self.throws, option)).encode(), digest_size=8).digest()

    def pick(self, options):
        self.throws += 1
        options = list(options)
        if not options:
            raise CannotEditError
        return min(options, key=self._score)

    def number(self, limit):
        self.throws += 1
        return int.from_bytes(self._score(None)) % limit

    def chance(self, percent):
        return self.number(100) < percent

    def word(self):
        return "".join(SYLLABLES[self.number(len(SYLLABLES))] for _ in range(5))


def namespace_of(iri):
    """The namespace of a numbered id includes its id space, as in .../obo/PATO_."""
    if numbered := re.fullmatch(r"(.*_)\d+", iri):
        return numbered[1]
    return f.split_iri(iri)[0]


def main_namespace(facts):
    counts = Counter(map(namespace_of, sorted(f.kinds_in(facts))))
    return counts.most_common(1)[0][0]


class Editor:
    """A thing of the base goes by its first IRI, whatever IRI it is given later."""

    def __init__(self, base, is_obo):
        self.base = base
        self.is_obo = is_obo
        self.facts = dict(base)
        self.namespace = main_namespace(base)
        self.new_namespace = self.namespace
        # The IRIs as they would be without a move of the namespace.
        self.iris = {thing: thing for thing in f.kinds_in(base)}
        self.fates = {}
        # Each deleted thing that a similar one was added for, with that one.
        self.look_alikes = {}
        self.stated_renames = set()

    def copy(self):
        twin = object.__new__(Editor)
        for name, value in vars(self).items():
            setattr(twin, name, value.copy() if isinstance(value, dict | set) else value)
        return twin

    @property
    def is_numbered(self):
        return self.namespace.endswith("_")

    def kind(self, thing):
        return f.kinds_in(self.facts).get(thing)

    def deprecated_things(self):
        return {fact.subject for fact in self.facts if fact.predicate == f.DEPRECATED}

    def live_things(self, kind):
        deprecated = self.deprecated_things()
        return [
            thing for thing, its_kind in f.kinds_in(self.facts).items() if its_kind == kind and thing not in deprecated
        ]

    def about(self, thing, *predicates):
        return [fact for fact in self.facts if fact.subject == thing and fact.predicate in predicates]

    def mentioning(self, thing):
        return [fact for fact in self.facts if thing in f.things_in(fact)]

    def text(self, words):
        """Returns a literal in the language of the ontology's labels."""
        for fact in self.base:
            if fact.predicate in f.LABELS and fact.value.language == "en":
                return f.Text(words, "en")
        return f.Text(words)

    def add(self, fact, notes=f.NO_NOTES):
        if fact in self.facts or fact in self.base or (self.is_obo and not fits_obo(fact)):
            raise CannotEditError
        self.facts[fact] = notes

    def remove(self, fact):
        self.replace(fact, [], Change.REMOVED)

    def replace(self, old, successors, change):
        """The notes of the old fact go to its successors."""
        notes = self.facts.pop(old)
        for fact in successors:
            self.add(fact, notes)
        self.record(old, successors, change)

    def record(self, old, successors, change):
        if old in self.base:
            self.fates[old] = Fate(change, frozenset(successors))
        elif any(old in fate.successors for fate in self.fates.values()):
            # An editor changes a fact once, so that what was meant by it is beyond doubt.
            raise CannotEditError

    def is_sound(self):
        """Tells whether the copy has no contradiction of its own making."""
        if len(set(self.iris.values())) < len(self.iris):
            return False
        if f.things_in_cycles(self.facts) - f.things_in_cycles(self.base):
            return False
        if not all(map(self._is_recognisable, f.kinds_in(self.base))):
            return False
        before = f.by_slot(self.base, self.is_obo)
        for slot, values in f.by_slot(self.facts, self.is_obo).items():
            if len(values) > max(len(before.get(slot, ())), 1):
                return False
        return True

    def _is_recognisable(self, thing):
        """A renamed thing that keeps none of its facts is, for any reader of the file, a deleted one and a new one."""
        if self.iris.get(thing, thing) == thing or thing in self.stated_renames:
            return True
        return any(fact in self.base and not f.is_declaration(fact) for fact in self.mentioning(thing))

    def moved(self, iri):
        if namespace_of(iri) == self.namespace:
            return self.new_namespace + iri.removeprefix(self.namespace)
        return iri

    def written_facts(self):
        """Returns the facts as they are in this editor's file."""
        return f.all_renamed(self.facts, {thing: self.moved(iri) for thing, iri in self.iris.items()})
