"""The semantic diff: the difference of two closures, and what each asserted change does to it."""

from __future__ import annotations

from dataclasses import dataclass

from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.substitution import substituted
from ..review.changes import Effect
from ..review.review import Review
from .closure import Closure, direct_parents
from .languages import language_named
from .reasoner import Reasoner
from .theory import Theory
from .verdicts import Verdict

# The inferred parents of the entities whose asserted parents are others.
Places = dict[Hierarchy, dict[str, set[str]]]


@dataclass(frozen=True)
class Consequences:
    """Small enough to pass between processes. Each pair is old, then new."""

    language: str
    lost: list[str]
    gained: list[str]
    # For each removed or added statement that has a meaning in the language.
    effects: dict[str, Effect]
    places: tuple[Places, Places]
    verdicts: tuple[Verdict | None, Verdict | None]
    gaps: tuple[list[str], list[str]]


def _only_in(closure: Closure, other: Closure) -> list[str]:
    return sorted(text for text in closure.derived - other.derived - closure.asserted if not other.holds(text))


def _places(closure: Closure, ontology: Ontology) -> Places:
    places: Places = {}
    for hierarchy, ancestors in closure.ancestors().items():
        parents = direct_parents(ancestors)
        places[hierarchy] = {e: found for e, found in parents.items() if found != ontology.parents(hierarchy, e)}
    return places


def _effects(review: Review, old: Closure, new: Closure) -> dict[str, Effect]:
    """A statement is put to the other side with the renames made, so that a new IRI hides no rewrite."""
    raw, renaming, effects = review.raw, review.renaming, dict[str, Effect]()
    for texts, own, other, rename, redundant in (
        (raw.removed, old, new, renaming.forward, Effect.STILL_ENTAILED),
        (raw.added, new, old, renaming.backward, Effect.ENTAILED_ALREADY),
    ):
        asked = {text: substituted(text, rename) if renaming else text for text in texts if own.has_meaning(text)}
        answers = other.entails({question: own if question == text else other for text, question in asked.items()})
        marks = {True: redundant, False: Effect.EFFECT, None: Effect.UNKNOWN}
        effects |= {text: marks[answers[question]] for text, question in asked.items()}
    return effects


def consequences_of(review: Review, theories: tuple[Theory, Theory], language: str, reasoner: Reasoner) -> Consequences:
    old, new = (language_named(language)(theory, reasoner) for theory in theories)
    reasoner.progress("Working out what follows", None)
    lost, gained = _only_in(old, new), _only_in(new, old)
    effects = _effects(review, old, new)
    places = _places(old, review.raw.old), _places(new, review.raw.new)
    return Consequences(language, lost, gained, effects, places, (old.verdict, new.verdict), (old.gaps, new.gaps))
