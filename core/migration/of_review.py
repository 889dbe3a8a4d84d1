"""The replacements that a comparison of two releases brings."""

from __future__ import annotations

from collections.abc import Iterable

from ..model.types import Iri
from ..review.review import Review
from .exports import Replacement
from .fates import Outcome
from .plan import TermName
from .succession import Succession


def succession_of(review: Review) -> Succession:
    surroundings = review.surroundings
    return Succession(review.raw.old, review.raw.new, between=surroundings.between, answers=surroundings.answers)


def newly_retired(review: Review, succession: Succession) -> list[Iri]:
    """Returns the terms that are not current, other than those of which the old release says the same already."""
    before = Succession(review.raw.old, review.raw.old)
    terms = []
    for term in succession.retired_terms():
        earlier, later = before.fate(term), succession.fate(term)
        if (earlier.outcome, earlier.replacement) != (later.outcome, later.replacement):
            terms.append(term)
    return terms


def replacements_among(terms: Iterable[Iri], succession: Succession) -> tuple[list[Replacement], list[Iri]]:
    """Returns the replacements of those terms that have one, and the terms that are left for a person."""
    replacements, left = [], []
    for term in sorted(terms):
        fate = succession.fate(term)
        if fate.replacement:
            names = [TermName.of(each, succession.names) for each in (term, fate.replacement)]
            replacements.append(Replacement.of(term, fate, *names))
        elif fate.outcome is Outcome.LEFT:
            left.append(term)
    return replacements, left
