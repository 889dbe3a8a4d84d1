"""A plan for people and for programs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..model.terms import iri_value
from ..model.types import Iri
from ..spreadsheets import table_text
from .exports import Replacement
from .fates import Outcome
from .plan import Entry, Plan


def plan_lines(plan: Plan) -> Iterator[str]:
    if replaced := plan.having(Outcome.REPLACED):
        yield "Replaced:"
        for entry in replaced:
            yield f"  {plan.names[entry.term]} → {plan.names[entry.fate.chain[-1]]}: {plan.account(entry)}"
            yield f"    in {entry.uses.where()}"
        yield ""
    if left := plan.having(Outcome.LEFT):
        yield "Left for you:"
        for entry in left:
            yield f"  {plan.names[entry.term]}: {plan.account(entry)}"
            yield f"    in {entry.uses.where()}"
            for term, evidence in entry.fate.candidates:
                yield f"    candidate: {plan.names[term]}, {evidence}"
        yield ""
    yield plan.summary()
    yield from plan.remarks()


def plan_json(plan: Plan) -> dict[str, Any]:
    terms, references = plan.counts()
    outcomes = (Outcome.CURRENT, Outcome.REPLACED, Outcome.KEPT, Outcome.LEFT)
    document: dict[str, Any] = {
        "terms": {outcome.value: terms[outcome] for outcome in outcomes},
        "references": {outcome.value: references[outcome] for outcome in outcomes},
        "unknown": plan.unknown.as_json(),
        "in_text": plan.in_text.as_json(),
        "in_doubtful_quotes": plan.swallowed.as_json(),
    }
    for outcome in outcomes[1:]:
        document[outcome.value] = [_entry_json(plan, entry) for entry in plan.having(outcome)]
    return document


def _term_json(plan: Plan, term: Iri) -> dict[str, Any]:
    return {"iri": iri_value(term), "id": plan.names[term].id, "label": plan.names[term].label or None}


def _entry_json(plan: Plan, entry: Entry) -> dict[str, Any]:
    fate = entry.fate
    return {
        **_term_json(plan, entry.term),
        "reason": fate.reason,
        "replacement": _term_json(plan, fate.replacement) if fate.replacement else None,
        "through": list(map(iri_value, fate.chain[:-1])),
        "candidates": [{**_term_json(plan, term), "evidence": evidence} for term, evidence in fate.candidates],
        "uses": entry.uses.as_json(),
    }


def questions_table(plan: Plan) -> str:
    """Returns a table of renames with a row for each candidate. Each is a comment until a person says otherwise."""
    rows = [
        ["# Take the # from the start of the row that is right. To keep a term, give it as its own replacement."],
        ["old", "new", "old label", "new label", "why"],
    ]
    for term, fate, _ in plan.having(Outcome.LEFT):
        old, old_label = f"#{iri_value(term)}", plan.names[term].label
        for candidate, evidence in fate.candidates:
            rows.append([old, iri_value(candidate), old_label, plan.names[candidate].label, evidence])
        if not fate.candidates:
            rows.append([old, "", old_label, "", fate.reason])
    return table_text(rows, "\t", "\n")


def replacements_in(plan: Plan) -> list[Replacement]:
    found = []
    for term, new in sorted(plan.replacements.items()):
        fate = plan.entries[term].fate
        found.append(Replacement.of(term, fate, plan.names[term], plan.names[new]))
    return found
