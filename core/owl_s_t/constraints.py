"""The constraints of OWL-S that OWL-S(T) names, checked in every state at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ..model.names import Names
from ..model.terms import local_name
from ..temporal.lifeline import Lifeline

# By local name, since each release of OWL-S has its own namespace. The paper has its own spellings too.
_INVERSES = {"presents": "presentedBy", "describedBy": "describes", "supports": "supportedBy"}
_SPELLINGS = {f"is{name[0].upper()}{name[1:]}": name for name in ("presentedBy", "describedBy", "supportedBy")}
_BOTH_WAYS = _INVERSES | {inverse: name for name, inverse in _INVERSES.items()}

Links = dict[str, dict[tuple[str, str], int]]


class Violation(NamedTuple):
    entity: str
    rule: str
    # The mask of the states that break it.
    states: int


def _links(lifeline: Lifeline) -> Links:
    endings = tuple(f"{mark}{name}>" for name in (*_BOTH_WAYS, *_SPELLINGS) for mark in "#/")
    predicates = {word for text in lifeline.presence.texts for word in text.split(" ") if word.endswith(endings)}
    links: Links = defaultdict(lambda: defaultdict(int))
    for (subject, predicate, value), mask in lifeline.presence.triples([[predicates]]).items():
        if predicate in predicates and value[0] != '"':
            links[_SPELLINGS.get(local_name(predicate), local_name(predicate))][subject, value] |= mask
    return links


def _violations(links: Links, names: Names) -> Iterator[Violation]:
    def called(term: str) -> str:
        return names(term) if term[0] == "<" else "an anonymous resource"

    for name, inverse in _BOTH_WAYS.items():
        for (subject, value), mask in links[name].items():
            rule = f"{name} {called(value)} lacks its inverse, {inverse}"
            yield Violation(subject, rule, mask & ~links[inverse].get((value, subject), 0))
    models: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for (service, model), mask in [
        *links["describedBy"].items(),
        *((e[::-1], m) for e, m in links["describes"].items()),
    ]:
        models[service][model] |= mask
    for service, found in models.items():
        for first, second in combinations(sorted(found), 2):
            rule = f"describedBy both {called(first)} and {called(second)}, where at most one is allowed"
            yield Violation(service, rule, found[first] & found[second])


def violations(lifeline: Lifeline, names: Names) -> list[Violation]:
    return sorted(each for each in _violations(_links(lifeline), names) if each.states)
