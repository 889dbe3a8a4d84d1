"""A review as one HTML page that needs nothing else, not even scripts. All of the user's text is escaped here."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from importlib.resources import files
from string import Template

from ..diagram.forest import ChangedHierarchy
from ..diagram.layered import box_width_for, layered
from ..diagram.options import DiagramOptions
from ..diagram.shapes import Page
from ..diff.pairs import Edit
from ..diff.structural import PLACED
from ..diff.words import side_by_side
from ..model.names import printable
from ..model.styled import Span, Style
from ..model.terms import iri_value
from ..model.types import Iri
from ..phrases import counted, listed
from ..review.changes import Change, Grade, Impact
from ..review.folds import Fold
from ..review.review import gravest
from .content import Report, rename_note
from .svg import diagram_svg, text_width

_DEFAULT_LIMIT = 2000
_PAGE = Page(1120, 620, text_width)
# The width of a graph's boxes is chosen by this many names.
_MEASURED_NAMES = 300
_CSS_CLASSES = {Style.KEYWORD: "keyword", Style.ASIDE: "aside"}
_TAGS_OF_CHANGED_WORDS = {"old": "del", "new": "ins"}


def html_report(report: Report) -> str:
    anchors = _anchors(report)
    rows = [_fold_rows(report, fold) for fold in report.folds]
    for entity, anchor in anchors.items():
        rows += _entity_rows(report, entity, anchor)
    old_title, new_title = report.titles
    template = (files("ontotrail.resources") / "templates" / "report.html").read_text(encoding="utf-8")
    return Template(template).substitute(
        old=escape(printable(old_title)),
        new=escape(printable(new_title)),
        headline=escape(report.headline()),
        kinds="".join(f"<li><b>{count:,}</b> {kind.words}</li>" for kind, count in report.kinds().items()),
        notes=_notes(report, left_out=len(report.unfolded) - len(anchors)),
        warnings=_warnings(report),
        graphs="\n".join(_graphs(report, anchors)),
        rows="\n".join(rows),
    )


def _anchors(report: Report) -> dict[Iri, str]:
    """Names the entities that the table lists. Where there are too many, those with breaking changes go first."""
    limit = _DEFAULT_LIMIT if report.limit is None else report.limit
    entities = report.unfolded
    by_priority = sorted(entities, key=lambda entity: gravest(entities[entity]) is not Grade.BREAKING)
    kept = set(by_priority[: limit or None])
    return {entity: f"e{number}" for number, entity in enumerate(entities) if entity in kept}


def _notes(report: Report, left_out: int) -> str:
    html = ""
    for line in report.unreadable_lines():
        html += f'<p class="warnings"><b>Unreadable:</b> {escape(line)}.</p>'
    if report.advice:
        html += f"<p>Next version, {escape(str(report.advice))}.</p>"
    if left_out:
        amount = counted(left_out, "entity", "entities")
        html += f"<p>The table leaves out {amount}; those with breaking changes were kept first.</p>"
    if items := "".join(f"<li>{escape(line)}</li>" for line in report.file_lines()):
        html += f"<h2>Files</h2><ul>{items}</ul>"
    return html


def _warnings(report: Report) -> str:
    if not report.warnings:
        return ""
    items = []
    for name, text in report.named_warnings():
        items.append(f"<li><b>{escape(name)}</b>: {escape(text)}</li>")
    return f'<h2>Warnings</h2><ul class="warnings">{"".join(items)}</ul>'


def _graphs(report: Report, anchors: dict[Iri, str]) -> Iterator[str]:
    review = report.review
    for hierarchy in PLACED:
        changed = ChangedHierarchy(review, hierarchy)
        shown = sorted(changed.marks.keys() & report.entities.keys())
        if not shown:
            continue
        width = box_width_for(_PAGE, list(map(review.names, shown[:_MEASURED_NAMES])))
        diagram = layered(changed, _PAGE, width, DiagramOptions(among=frozenset(shown)))
        yield f'<h2>{hierarchy.capitalize()}</h2><div class="graph">{diagram_svg(diagram, anchors)}</div>'


def _entity_rows(report: Report, entity: Iri, anchor: str) -> Iterator[str]:
    review = report.review
    files = printable(listed(review.files_beside(entity)))
    about = " · ".join(filter(None, [review.prefixed(entity), review.noun(entity), files]))
    heading = f"{escape(review.name(entity))} <small>{escape(about)}</small>"
    yield f'<tbody id="{anchor}"><tr><th colspan="3" scope="rowgroup">{heading}</th></tr>'
    for change in report.unfolded[entity]:
        yield from _change_rows(report, change)
    for comment in report.notes.comments.get(entity, ()):
        text = escape(printable(comment.text))
        yield f'<tr class="comment"><td>{escape(comment.author)}</td><td colspan="2">{text}</td></tr>'
    yield "</tbody>"


def _fold_rows(report: Report, fold: Fold) -> str:
    names = escape(", ".join(report.names_in(fold)))
    terms = f'<tr><td colspan="3"><details><summary>The terms</summary>{names}</details></td></tr>'
    return f"<tbody>{_summary_row(fold.summary, fold.impact)}{terms}</tbody>"


def _summary_row(summary: str, impact: Impact) -> str:
    grade, reason = impact
    text = escape(summary)
    if grade is Grade.BREAKING:
        text += f" <small>{escape(reason)}</small>"
    return f'<tr class="change"><td colspan="3"><span class="grade {grade}">{grade}</span> {text}</td></tr>'


def _change_rows(report: Report, change: Change) -> Iterator[str]:
    yield _summary_row(change.summary, change.impact)
    if change.rename:
        old = escape(printable(iri_value(change.rename.old)))
        new = escape(printable(iri_value(change.rename.new)))
        note = f'<span class="aside">{escape(rename_note(change))}</span>'
        yield f'<tr><td>IRI</td><td class="old">{old}</td><td class="new">{new}\n{note}</td></tr>'
        return
    for edit in change.edits:
        yield _edit_row(report, change, edit)


def _edit_row(report: Report, change: Change, edit: Edit) -> str:
    review = report.review
    slot, old, new = side_by_side(review.comparison, review.names, change.entity, review.aligned(edit))
    is_whole = not (old and new)
    old_cell = _cell("old", review.marked(change, edit.old, old), is_whole=is_whole)
    new_cell = _cell("new", review.marked(change, edit.new, new), is_whole=is_whole)
    return f"<tr><td>{escape(slot)}</td>{old_cell}{new_cell}</tr>"


def _cell(side: str, spans: list[Span], *, is_whole: bool) -> str:
    """Writes one side of an edit. It `is_whole` if the statement came or went, and has no counterpart."""
    if not spans:
        return "<td></td>"
    tag = _TAGS_OF_CHANGED_WORDS[side]
    parts = []
    for span in spans:
        html = escape(span.text)
        if span.style in _CSS_CLASSES:
            html = f'<span class="{_CSS_CLASSES[span.style]}">{html}</span>'
        if span.changed:
            html = f"<{tag}>{html}</{tag}>"
        parts.append(html)
    classes = f"{side} whole" if is_whole else side
    return f'<td class="{classes}">{"".join(parts)}</td>'
