"""Cuts small neighbourhoods out of ontologies, to be the bases of merges."""

import re
from functools import cache
from pathlib import Path

from . import facts as f
from .facts import Fact, Text
from .reader import read_facts
from .writers.obo import fits_obo

OWN = {"orchard": Path(__file__).with_name("orchard.ttl")}
CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus"
REAL = {
    "pizza": "histories/pizza/10_v2.0-final.owl",
    "gist": "histories/gist/13_v14.1.0.ttl",
    "pato": "histories/pato/08_v2025-05-14.obo",
    "ro": "histories/ro-edit/10_v2025-12-17.ofn",
    "stato": "histories/stato/06_2024-03-19.owx",
    "oeo": "histories/oeo-social/05_v1.14.0.omn",
}
MOST_ANNOTATIONS = 4
OBO_IRI = re.compile(re.escape(f.OBO) + r"[A-Za-z]+_\d+")
XREF = re.compile(r"\w+:\w+", re.ASCII)
# What SKOS says, OBO says with these.
OBO_PREDICATES = {f.SKOS + "prefLabel": f.LABEL, f.SKOS + "definition": f.DEFINITION}


def real_ontologies(corpus):
    return {name: corpus / path for name, path in REAL.items()}


class Ontology:
    """The part of a file that the model has forms for."""

    def __init__(self, path):
        facts = read_facts(path)
        self.kinds = f.kinds_in(fact for fact in sorted(facts, key=repr) if f.things_in(fact.subject))
        self.facts = {}
        self.mentions = {}
        for fact in sorted(facts, key=repr):
            if self._is_usable(fact):
                self.facts[fact] = _usable_notes(fact, facts[fact])
                for thing in f.things_in(fact):
                    self.mentions.setdefault(thing, []).append(fact)
        self.centres = [thing for thing in sorted(self.kinds) if any(map(f.is_logical, self.mentions[thing]))]

    def _is_usable(self, fact):
        subject, predicate, value = fact
        if f.is_declaration(fact):
            return self.kinds.get(subject) == value
        if not isinstance(subject, str) or not f.things_in(fact) <= self.kinds.keys():
            return False
        if subject and subject not in self.kinds:
            return False
        if predicate in f.ANNOTATIONS:
            return _is_usable_annotation(fact)
        if predicate == f.TYPE:
            return value == f.TRANSITIVE or (self.kinds[subject] == f.INDIVIDUAL and value in self.kinds)
        if predicate in (f.DISJOINT, f.INVERSE):
            return len(value.operands) > 1 and all(member in self.kinds for member in value.operands)
        if predicate == f.EQUIVALENT and isinstance(value, str):
            return False
        if isinstance(value, f.Expression) and f.DATA_PROPERTY in map(self.kinds.get, f.things_in(value)):
            return False
        return predicate in f.LOGICAL and bool(f.things_in(value) or str(value).startswith(f.XSD))

    def neighbourhood(self, random, size):
        """Returns the facts among about `size` things that are connected with each other."""
        things = {random.choice(self.centres)}
        for _ in range(size * 6):
            uses = [fact for fact in self.mentions[random.choice(sorted(things))] if f.is_logical(fact)]
            if uses:
                grown = things | f.things_in(random.choice(uses))
                if len(grown) <= size:
                    things = grown
        while len(things) < min(size // 2, len(self.centres)):
            things.add(random.choice(self.centres))
        facts = {}
        for thing in sorted(things):
            for fact in self._facts_within(thing, things, random):
                facts[fact] = self.facts.get(fact, f.NO_NOTES)
        return facts

    def _facts_within(self, thing, things, random):
        found = []
        extras = []
        for fact in self.mentions[thing]:
            if fact.predicate == f.DISJOINT:
                members = things.intersection(fact.value.operands)
                if len(members) > 1:
                    found.append(fact._replace(value=f.expression(f.MEMBERS, members)))
            elif isinstance(fact.value, Text) and fact.predicate not in (*f.LABELS, *f.DEFINITIONS, f.DEPRECATED):
                extras.append(fact)
            elif f.things_in(fact) <= things:
                found.append(fact)
        return found + random.sample(extras, min(len(extras), random.randrange(MOST_ANNOTATIONS)))


@cache
def load_ontology(path):
    return Ontology(path)


def _is_usable_annotation(fact):
    if fact.predicate == f.REPLACED_BY:
        return isinstance(fact.value, str)
    if fact.predicate == f.DEPRECATED:
        return fact.value == f.TRUE
    if not isinstance(fact.value, Text) or fact.value.datatype or "\r" in fact.value.text:
        return False
    if fact.predicate == f.XREF:
        return bool(XREF.fullmatch(fact.value.text))
    return bool(fact.value.text.strip())


def takes_xrefs(fact):
    return fact.predicate in f.DEFINITIONS or fact.predicate in f.SYNONYMS


def _usable_notes(fact, notes):
    usable = set()
    if takes_xrefs(fact):
        for predicate, value in notes:
            if predicate == f.XREF and isinstance(value, Text) and XREF.fullmatch(value.text):
                usable.add(f.Note(predicate, Text(value.text)))
    return frozenset(usable)


def as_obo(facts, id_space):
    """Gives every thing an OBO id, and leaves out what OBO cannot say."""
    things = sorted(f.kinds_in(filter(fits_obo, facts)))
    ids = {}
    for number, thing in enumerate(things, start=1):
        ids[thing] = thing if OBO_IRI.fullmatch(thing) else f"{f.OBO}{id_space}_{number:07}"
    result = {}
    filled = set()
    for original, notes in facts.items():
        fact = _without_language(f.renamed(original, ids))
        slots = f.slots_of(fact, is_obo=True)
        if fits_obo(fact) and f.things_in(original) <= ids.keys() and filled.isdisjoint(slots):
            result[fact] = notes
            filled.update(slots)
    return result


def _without_language(fact):
    predicate = OBO_PREDICATES.get(fact.predicate, fact.predicate)
    if not isinstance(fact.value, Text) or predicate == f.DEPRECATED:
        return fact
    if predicate == f.DEFINITION:
        return Fact(fact.subject, predicate, Text(fact.value.text.strip()))
    return Fact(fact.subject, predicate, Text(" ".join(fact.value.text.split())))
