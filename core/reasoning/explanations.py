"""Why something follows: the fewest statements that cause it, and which of them a diff changed."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from ..errors import NotFoundError
from ..model import vocabulary as v
from ..model.facts import subjects
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.renderer import Renderer
from ..model.statement import mentioned, parse
from ..store.records import Version
from .closure import Closure
from .verdicts import emptiness


class Cause(NamedTuple):
    text: str
    # "added" or "removed", if the comparison at hand did that to it.
    change: str = ""
    imported_from: str | None = None
    # The version that brought it, or for a removed one the version that took it away.
    version: Version | None = None


def _in_reading_order(goal: str, texts: list[str]) -> list[str]:
    """Each statement comes as soon as one before it has named its subject."""
    ordered, named, waiting = [], {goal.split(" ", 1)[0]}, sorted(texts)
    while waiting:
        ordered.append(chosen := min(waiting, key=lambda text: named.isdisjoint(subjects(text))))
        waiting.remove(chosen)
        named |= mentioned(chosen)
    return ordered


def explain(closure: Closure, goal: str, changed: Container[str] = (), change: str = "") -> list[Cause]:
    texts = closure.explain(goal)
    if texts is None:
        raise NotFoundError(f"that does not follow in {closure.title}")
    own = set(closure.theory.own).intersection(texts)
    return [
        Cause(text, change * (text in changed), None if text in own else closure.theory.import_with(text))
        for text in _in_reading_order(goal, texts)
    ]


def has_subject(text: str, slot: str) -> bool:
    """Whether a statement's line needs its entity's name in front."""
    return slot != "Axiom" and parse(text).pair is not None


def statement_line(text: str, ontology: Ontology, names: Names) -> str:
    """Without its annotations, which play no part in a cause."""
    entity = subjects(text)[0]
    slot, value, _ = Renderer(names, ontology.kinds).line(text, entity)
    return one_line(" ".join([names(entity)] * has_subject(text, slot) + [slot] * (slot != "Axiom") + [value]))


def goal_line(goal: str, ontology: Ontology, names: Names) -> str:
    entity = goal.split(" ", 1)[0]
    if goal == emptiness(entity):
        return "The ontology is inconsistent" if entity == v.THING else f"{names(entity)} is unsatisfiable"
    return statement_line(goal, ontology, names)
