"""What reports say of those whom a change touches: the file of a user, and the ontology's own terms through imports."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..diff.structural import Comparison
from ..model.terms import iri_value
from ..model.types import Iri
from ..phrases import counted, listed
from ..review.import_effects import ImportEffect, ImportEffects
from ..review.review import Review
from ..review.used_terms import UsedTerms

if TYPE_CHECKING:
    from .content import Report


def effect_line(review: Review, effect: ImportEffect) -> str:
    name, prefixed = review.names(effect.term), review.names.prefixed(effect.term)
    subject = name if name == prefixed else f"{name} ({prefixed})"
    return f"{subject}: {effect.summary} [{effect.impact.grade}]; {effect.reach}"


def imports_json(review: Review, found: ImportEffects) -> dict[str, Any]:
    effects = []
    for effect in found.effects:
        entry: dict[str, Any] = {"iri": iri_value(effect.term), "label": review.names.label(effect.term)}
        entry.update(kind=effect.kind, summary=effect.summary, grade=effect.impact.grade, reason=effect.impact.reason)
        if effect.overridden:
            entry["overridden"] = effect.overridden._asdict()
        groups = {"parent_of": effect.children, "used_by": effect.users, "above": effect.further}
        effects.append(entry | {name: list(map(iri_value, terms)) for name, terms in groups.items()})
    return {"effects": effects, "gap": found.gap or None}


def use_json(used: UsedTerms, entity: Iri) -> dict[str, Any]:
    relation, terms = used.reached_through(entity)
    return {
        "uses": used.uses[entity].as_json() if entity in used.uses else None,
        "relation": relation or None,
        "terms": list(map(iri_value, terms)),
        "note": used.note(entity),
    }


def statements_shown(report: Report) -> Comparison:
    """Returns the difference that consists of only the changes that pass the filter."""
    removed, added = [], []
    for change in report.changes:
        removed += [edit.old for edit in change.edits if edit.old]
        added += [edit.new for edit in change.edits if edit.new]
    raw = report.review.raw
    difference = list(set(raw.removed).intersection(removed)), list(set(raw.added).intersection(added))
    return Comparison(raw.old, raw.new, difference)


def replacements_report(report: Report, format_name: str) -> tuple[str, list[str]]:
    """Returns the replacements as SSSOM or SPARQL Update. With a user's file, they are all those that it needs."""
    # No other format needs these.
    from ..migration.exports import exported
    from ..migration.of_review import newly_retired, replacements_among, succession_of

    review = report.review
    succession = succession_of(review)
    terms = report.used.as_written if report.used else set(newly_retired(review, succession))
    if replace(report.criteria, used_by=None):
        terms = {term for term in terms if review.renaming.forward(term) in report.entities}
    replacements, left = replacements_among(terms, succession)
    text, omissions = exported(replacements, format_name)
    if left:
        names = listed([review.names.prefixed(term) for term in left])
        omissions.append(f"No single replacement is stated or confirmed for {counted(len(left), 'term')}: {names}.")
    return text, omissions
