"""A review as one HTML page that needs nothing else, not even scripts. All of the user's text is escaped here."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from importlib.resources import files
from string import Template

from ..diagram.forest import ChangedHierarchy
from ..diagram.layered import box_width_for, layered
from ..diagram.selection import Wishes
from ..diagram.shapes import Page
from ..diff.structural import PLACED
from ..diff.words import side_by_side
from ..model.names import printable
from ..model.styled import Span, Style
from ..model.terms import iri_value
from ..phrases import counted
from ..review.changes import Change, Grade
from .content import Report, rename_note
from .svg import diagram_svg, text_width

_ENTITIES = 2000
_PAGE = Page(1120, 620, text_width)
_STYLES = {Style.KEYWORD: "keyword", Style.ASIDE: "aside"}


def html_report(report: Report) -> str:
    limit = _ENTITIES if report.limit is None else report.limit
    breaking = {change.entity for change in report.changes if change.impact.grade is Grade.BREAKING}
    kept = set(sorted(report.entities, key=lambda entity: entity not in breaking)[: limit or None])
    anchors = {entity: f"e{number}" for number, entity in enumerate(report.entities) if entity in kept}
    notes = [f"Next version, {report.advice}."] * bool(report.advice)
    if cut := len(report.entities) - len(anchors):
        notes.append(
            f"The table leaves out {counted(cut, 'entity', 'entities')}; those with breaking changes were kept first."
        )
    warnings = [
        f"<li><b>{escape(report.review.name(entity))}</b>: {escape(text)}</li>" for entity, text in report.warnings
    ]
    template = (files("ontotrail.resources") / "templates" / "report.html").read_text(encoding="utf-8")
    return Template(template).substitute(
        old=escape(printable(report.titles[0])),
        new=escape(printable(report.titles[1])),
        headline=escape(report.headline()),
        kinds="".join(f"<li><b>{count:,}</b> {kind.words}</li>" for kind, count in report.kinds().items()),
        notes="".join(f"<p>{escape(note)}</p>" for note in notes),
        warnings=f'<h2>Warnings</h2><ul class="warnings">{"".join(warnings)}</ul>' * bool(warnings),
        graphs="\n".join(_graphs(report, anchors)),
        rows="\n".join(row for entity, anchor in anchors.items() for row in _rows(report, entity, anchor)),
    )


def _graphs(report: Report, anchors: dict[str, str]) -> Iterator[str]:
    review = report.review
    for hierarchy in PLACED:
        changed = ChangedHierarchy(review.comparison, hierarchy, review.names)
        if shown := sorted(changed.marks.keys() & report.entities.keys()):
            width = box_width_for(_PAGE, [review.names(entity) for entity in shown[:300]])
            diagram = layered(changed, _PAGE, width, Wishes(among=frozenset(shown)))
            yield f'<h2>{hierarchy.capitalize()}</h2><div class="graph">{diagram_svg(diagram, anchors)}</div>'


def _spans(spans: list[Span], tag: str) -> str:
    def marked(span: Span) -> str:
        text = (
            f'<span class="{_STYLES[span.style]}">{escape(span.text)}</span>'
            if span.style in _STYLES
            else escape(span.text)
        )
        return f"<{tag}>{text}</{tag}>" if span.changed else text

    return "".join(map(marked, spans))


def _rows(report: Report, entity: str, anchor: str) -> Iterator[str]:
    review = report.review
    prefixed = "" if review.is_namespace(entity) else review.names.prefixed(entity)
    about = escape(" · ".join(filter(None, [prefixed, review.noun(entity)])))
    name = f"{escape(review.name(entity))} <small>{about}</small>"
    yield f'<tbody id="{anchor}"><tr><th colspan="3" scope="rowgroup">{name}</th></tr>'
    for change in report.entities[entity]:
        grade, reason = change.impact
        text = escape(change.summary) + f" <small>{escape(reason)}</small>" * (grade is Grade.BREAKING)
        yield f'<tr class="change"><td colspan="3"><span class="grade {grade}">{grade}</span> {text}</td></tr>'
        yield from _edit_rows(report, change)
    for comment in report.notes.comments.get(entity, ()):
        author, text = escape(comment.author), escape(printable(comment.text))
        yield f'<tr class="comment"><td>{author}</td><td colspan="2">{text}</td></tr>'
    yield "</tbody>"


def _edit_rows(report: Report, change: Change) -> Iterator[str]:
    review = report.review
    if change.rename:
        old, new = (escape(printable(iri_value(term))) for term in change.rename[:2])
        note = f'<span class="aside">{escape(rename_note(change))}</span>'
        yield f'<tr><td>IRI</td><td class="old">{old}</td><td class="new">{new}\n{note}</td></tr>'
        return
    for edit in change.edits:
        slot, before, after = side_by_side(review.comparison, review.names, change.entity, review.aligned(edit))
        before, after = review.marked(change, edit, before, after)
        whole = " whole" * (not before or not after)
        cells = [
            f'<td class="{side}{whole}">{_spans(spans, tag)}</td>' if spans else "<td></td>"
            for side, tag, spans in (("old", "del", before), ("new", "ins", after))
        ]
        yield f"<tr><td>{escape(slot)}</td>{''.join(cells)}</tr>"
