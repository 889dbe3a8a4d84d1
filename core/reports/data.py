"""A review as JSON and as CSV. resources/schemas/diff.schema.json describes the JSON."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, TypeAlias

from ..checks.faults import REFERENCE_CHECKS
from ..diff.file_pairs import ModulePair
from ..diff.folders import Unreadable
from ..diff.pairs import Edit
from ..model.renderer import Line
from ..model.terms import iri_value
from ..model.types import Iri
from ..reasoning.consequences import Consequences
from ..reasoning.semantic_review import SemanticReview
from ..review.advice import Advice
from ..review.changes import Change, Grade
from ..review.file_notes import file_lines
from ..review.notes import Comment
from ..review.ticks import Ticked
from ..spreadsheets import table_text
from .content import Report
from .impact import imports_json, use_json

_COLUMNS = ["id", "entity", "label", "type", "kind", "grade", "summary", "reason", "slot", "old", "new"]
# Between the files in one cell.
_SEPARATOR = "; "
# It tells Excel that the file is UTF-8.
_BYTE_ORDER_MARK = "\ufeff"

_Json: TypeAlias = dict[str, Any]


def json_report(report: Report) -> _Json:
    # A diff in plain text need not load this.
    from .overview_data import overview_json

    review = report.review
    logical_removed, logical_added = review.raw.logical_counts
    document: _Json = {
        "summary": {
            "added": len(review.raw.added),
            "removed": len(review.raw.removed),
            "logical_added": logical_added,
            "logical_removed": logical_removed,
        }
    }
    if isinstance(review, SemanticReview):
        document["semantic"] = _consequences_json(review.consequences)
    document["kinds"] = report.kinds()
    document["grades"] = {grade: report.counts[grade] for grade in Grade}
    document["filtered"] = bool(report.criteria)
    if report.hidden:
        document["muted"] = {iri_value(each): count for each, count in report.hidden.items()}
    document["suggestion"] = _advice_json(report.advice)
    document["warnings"] = [{"entity": iri_value(entity), "message": text} for entity, text in report.warnings]
    for fault in report.faults.found:
        # Programs have found these among the warnings since the first release.
        if fault.check in REFERENCE_CHECKS:
            document["warnings"].append({"entity": iri_value(fault.entity), "message": fault.message})
    document["faults"] = faults_json(report)
    document["unchecked"] = [{"message": gap.text, "failed": gap.is_failure} for gap in report.faults.gaps]
    if report.faults.hidden:
        document["unchecked"].append({"message": report.faults.notes[-1], "failed": False})
    if review.files:
        document["files"] = [_file_json(pair) for pair in review.files.pairs if pair.is_changed and pair.path]
        document["repeats"] = [repeat._asdict() for repeat in review.repeats]
        document["masked"] = [_masked_json(report, change) for change in report.masked]
        document["unreadable"] = list(map(_unreadable_json, review.unreadable))
    if report.used:
        document["used_by"] = {"file": report.used.title, "terms": len(report.used.uses)}
    if report.imports.summary():
        document["imports"] = imports_json(review, report.imports)
    document["overview"] = overview_json(report)
    if not report.is_overview_only:
        document["entities"] = [_entity_json(report, entity) for entity in report.entities]
    return document


def faults_json(report: Report) -> list[_Json]:
    entries = []
    for level, check, entity, message in report.faults.found:
        label = report.review.names.label(entity)
        entries.append(
            {"level": level, "check": check, "entity": iri_value(entity), "label": label, "message": message}
        )
    return entries


def _masked_json(report: Report, change: Change) -> _Json:
    assert report.review.masked
    return {
        "iri": iri_value(change.entity),
        "kind": change.kind,
        "summary": change.summary,
        "grade": change.impact.grade,
        "copies": report.review.masked[1],
    }


def _file_json(pair: ModulePair) -> _Json:
    return {"path": pair.path, "old_path": pair.old.path if pair.old else None, "status": pair.status}


def _unreadable_json(file: Unreadable) -> _Json:
    return {
        "path": file.fault.file,
        "line": file.fault.line,
        "message": file.fault.cause,
        "side": file.side,
        "changed": file.is_changed,
        "terms": list(map(iri_value, file.terms)),
    }


def _consequences_json(consequences: Consequences) -> _Json:
    entry: _Json = {"language": consequences.language, "effects": Counter(consequences.effects.values())}
    for side, verdict, gaps in zip(("old", "new"), consequences.verdicts, consequences.gaps, strict=True):
        entry[side] = {"state": None, "unsatisfiable": [], "gaps": gaps}
        if verdict is not None:
            entry[side].update(state=verdict.state, unsatisfiable=list(map(iri_value, verdict.unsatisfiable)))
    return entry


def _advice_json(advice: Advice | None) -> _Json | None:
    if advice is None:
        return None
    return {
        "grade": advice.grade,
        "version": advice.version,
        "prior_version": advice.prior_iri,
        "relation": advice.relation,
    }


def _entity_json(report: Report, entity: Iri) -> _Json:
    review, notes = report.review, report.notes
    entry: _Json = {
        "iri": iri_value(entity),
        "label": review.names.label(entity),
        "type": review.noun(entity),
        "status": review.status(entity),
        "changes": [_change_json(report, change) for change in report.entities[entity]],
    }
    if report.used:
        entry["used"] = use_json(report.used, entity)
    if Ticked(review, notes.reviewers).has_entity(entity):
        # Its changes may have been ticked one by one.
        fingerprints = [review.fingerprint(entity), review.change_fingerprint(review.changes(entity)[0])]
        entry["reviewed_by"] = next(notes.reviewers[each] for each in fingerprints if each in notes.reviewers)
    if comments := notes.comments.get(entity):
        entry["comments"] = list(map(_comment_json, comments))
    return entry


def _comment_json(comment: Comment) -> _Json:
    return {"id": comment.id, "author": comment.author, "at": comment.at.isoformat(), "text": comment.text}


def _change_json(report: Report, change: Change) -> _Json:
    entry: _Json = {
        "id": change.id,
        "kind": change.kind,
        "summary": change.summary,
        "grade": change.impact.grade,
        "reason": change.impact.reason,
        "direction": change.direction,
        "targets": list(map(iri_value, change.targets)),
        "removed": sum(edit.old is not None for edit in change.edits),
        "added": sum(edit.new is not None for edit in change.edits),
    }
    if report.review.files:
        entry.update(files=change.files, old_files=change.old_files, new_files=change.new_files)
    if change.overridden:
        entry["overridden"] = {"grade": change.overridden.grade, "reason": change.overridden.reason}
    if change.relocation:
        entry.update(relocated=len(change.relocation.moves), warnings=change.relocation.warnings)
    if rename := change.rename:
        entry["old"] = iri_value(rename.old)
        entry["new"] = iri_value(rename.new)
        entry["statements"] = []
        entry["evidence"] = rename.evidence
        entry["confirmed"] = rename.is_confirmed
        entry["confidence"] = rename.confidence
        return entry

    if report.review.semantics:
        entry["inferred"] = change.is_inferred
        entry["effect"] = change.effect
    statements = [_edit_json(report, change, edit) for edit in change.edits]
    for side in ("old", "new"):
        entry[side] = "\n".join([statement[side] for statement in statements if statement[side]]) or None
    entry["statements"] = statements
    return entry


def _edit_json(report: Report, change: Change, edit: Edit) -> _Json:
    old, new = report.lines(change, edit)
    entry: _Json = {"old": old and str(old), "new": new and str(new)}
    if report.review.semantics:
        entry["old_effect"] = edit.old and report.review.effect(edit.old)
        entry["new_effect"] = edit.new and report.review.effect(edit.new)
    return entry


def csv_report(report: Report) -> str:
    """Writes one row for each pair of statements, and one for each rename or relocation."""
    columns = list(_COLUMNS)
    rows = _file_rows(report) + _import_rows(report)
    for change in report.changes:
        for row in _csv_rows(report, change):
            if report.review.files:
                row.append(_SEPARATOR.join(change.files))
            if report.used:
                row.append(report.use_note(change.entity))
            rows.append(row)
    if report.review.files:
        columns.append("files")
    if report.used:
        columns.append("used")
    rows = [row + [""] * (len(columns) - len(row)) for row in rows]
    return _BYTE_ORDER_MARK + table_text([columns, *rows])


def _import_rows(report: Report) -> list[list[str]]:
    rows = []
    for effect in report.imports.effects:
        term = [iri_value(effect.term), report.review.names(effect.term), "imported term"]
        grade, reason = effect.impact
        rows.append(["", *term, effect.kind, grade, f"{effect.summary}; {effect.reach}", reason])
    return rows


def _file_rows(report: Report) -> list[list[str]]:
    """Returns a row for each file that cannot be read, and for each that was added, removed or renamed."""
    found = []
    for file in report.review.unreadable:
        found.append({"kind": "unreadable", "summary": str(file), "files": file.fault.file})
    for pair in report.rearranged:
        old, new = (module.path if module else "" for module in pair)
        summary = file_lines([pair])[0]
        found.append({"kind": f"file-{pair.status}", "summary": summary, "old": old, "new": new, "files": pair.path})
    rows = []
    for cells in found:
        cells["type"] = "file"
        rows.append([cells.get(column, "") for column in (*_COLUMNS, "files")])
    return rows


def _csv_rows(report: Report, change: Change) -> Iterator[list[str]]:
    start = [
        # The # keeps an id such as 1234e56789 from being read as a number.
        f"#{change.id}",
        iri_value(change.entity),
        report.review.name(change.entity),
        report.review.noun(change.entity),
        change.kind,
        change.impact.grade,
        change.summary,
        change.impact.reason,
    ]
    if change.rename:
        start[_COLUMNS.index("summary")] += f"; {change.rename.verdict}"
        yield [*start, "IRI", iri_value(change.rename.old), iri_value(change.rename.new)]
        return
    if change.relocation:
        yield [*start, "file", _SEPARATOR.join(change.old_files), _SEPARATOR.join(change.new_files)]
    for edit in change.edits:
        lines = report.lines(change, edit)
        if lines.old and lines.new and lines.old.slot != lines.new.slot:
            yield [*start, lines.latest.slot, str(lines.old), str(lines.new)]
        else:
            yield [*start, lines.latest.slot, _without_slot(lines.old), _without_slot(lines.new)]


def _without_slot(line: Line | None) -> str:
    if line is None:
        return ""
    return str(line).removeprefix(f"{line.slot}: ")
