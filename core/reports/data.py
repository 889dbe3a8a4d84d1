"""A review as JSON and as CSV. resources/schemas/diff.schema.json describes the JSON."""

from collections import Counter
from typing import Any

from ..model.terms import iri_value
from ..reasoning.semantic_review import SemanticReview
from ..review.changes import Change, Grade
from ..review.review import Review
from ..spreadsheets import table_text
from .content import Report

_COLUMNS = ("id", "entity", "label", "type", "kind", "grade", "summary", "reason", "slot", "old", "new")


def _change(report: Report, change: Change) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": change.id,
        "kind": change.kind,
        "summary": change.summary,
        "grade": change.impact.grade,
        "reason": change.impact.reason,
        "direction": change.direction,
        "targets": [iri_value(target) for target in change.targets],
        "removed": sum(edit.old is not None for edit in change.edits),
        "added": sum(edit.new is not None for edit in change.edits),
    }
    if rename := change.rename:
        ends = {"old": iri_value(rename.old), "new": iri_value(rename.new), "statements": []}
        return entry | ends | {"evidence": rename.evidence, "confirmed": rename.is_confirmed}
    pairs = [[line and str(line) for line in report.lines(change, edit)] for edit in change.edits]
    old, new = ("\n".join(filter(None, side)) or None for side in zip(*pairs, strict=True))
    statements = [{"old": old, "new": new} for old, new in pairs]
    if report.review.semantics:
        entry |= {"inferred": change.is_inferred, "effect": change.effect}
        for found, edit in zip(statements, change.edits, strict=True):
            found |= {f"{side}_effect": text and report.review.effect(text) for side, text in edit._asdict().items()}
    return entry | {"old": old, "new": new, "statements": statements}


def json_report(report: Report) -> dict[str, Any]:
    review, advice = report.review, report.advice
    logical_removed, logical_added = review.raw.logical_counts
    return {
        "summary": {
            "added": len(review.raw.added),
            "removed": len(review.raw.removed),
            "logical_added": logical_added,
            "logical_removed": logical_removed,
        },
        **_semantic(review),
        "kinds": report.kinds(),
        "grades": {grade: report.counts[grade] for grade in Grade},
        "filtered": bool(report.criteria),
        "suggestion": advice
        and {
            "grade": advice.grade,
            "version": advice.version,
            "prior_version": advice.prior_iri,
            "relation": advice.relation,
        },
        "warnings": [{"entity": iri_value(entity), "message": text} for entity, text in report.warnings],
        "entities": [
            {
                "iri": iri_value(entity),
                "label": review.names.label(entity),
                "type": review.noun(entity),
                "status": review.status(entity),
                "changes": [_change(report, change) for change in changes],
                **_remarks(report, entity),
            }
            for entity, changes in report.entities.items()
        ],
    }


def _semantic(review: Review) -> dict[str, Any]:
    if not isinstance(review, SemanticReview):
        return {}
    found = review.consequences
    sides = {
        side: {
            "state": verdict and verdict.state,
            "unsatisfiable": [iri_value(each) for each in verdict.unsatisfiable] if verdict else [],
            "gaps": gaps,
        }
        for side, verdict, gaps in zip(("old", "new"), found.verdicts, found.gaps, strict=True)
    }
    return {"semantic": {"language": found.language, "effects": Counter(found.effects.values()), **sides}}


def _remarks(report: Report, entity: str) -> dict[str, Any]:
    notes, remarks = report.notes, {}
    if notes.reviewers and (reviewer := notes.reviewers.get(report.review.fingerprint(entity))) is not None:
        remarks["reviewed_by"] = reviewer
    comments = [
        {"id": c.id, "author": c.author, "at": c.at.isoformat(), "text": c.text} for c in notes.comments.get(entity, ())
    ]
    return remarks | ({"comments": comments} if comments else {})


def csv_report(report: Report) -> str:
    """One row for each pair of statements, and one for each rename. The mark in front tells Excel that it is UTF-8."""
    review, rows = report.review, [list(_COLUMNS)]
    for change in report.changes:
        entity, (grade, reason) = change.entity, change.impact
        # The # keeps an id such as 1234e56789 from being read as a number.
        start = [
            f"#{change.id}",
            iri_value(entity),
            review.name(entity),
            review.noun(entity),
            change.kind,
            grade,
            change.summary,
            reason,
        ]
        if change.rename:
            rows.append([*start, "IRI", iri_value(change.rename.old), iri_value(change.rename.new)])
            continue
        for lines in (report.lines(change, edit) for edit in change.edits):
            slot = next(line.slot for line in reversed(lines) if line)
            rows.append([*start, slot, *(str(line).partition(f"{line.slot}: ")[2] if line else "" for line in lines)])
    return "\ufeff" + table_text(rows)
