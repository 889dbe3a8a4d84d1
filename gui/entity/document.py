"""An entity's changes and statements as HTML. Every piece of the user's text is escaped here."""

from collections import defaultdict
from collections.abc import Mapping
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from ontotrail.core.diff.words import shortened
from ontotrail.core.history.dates import day_text
from ontotrail.core.model.names import printable
from ontotrail.core.model.sort_order import reading_order
from ontotrail.core.model.styled import Span, Style, StyledRenderer
from ontotrail.core.model.terms import iri_value
from ontotrail.core.review.changes import Change, Grade
from ontotrail.core.store.records import Version

from ..workspace.history import View

_MOST_STATEMENTS, _MOST_CHANGES = 400, 8


class Standing(NamedTuple):
    is_locked: bool
    can_be_edited: bool


def link(action: str, target: str, text: str, title: str = "", look: str = "") -> str:
    """`text` is HTML already."""
    return f'<a href="{action}:{quote(target, safe="")}" title="{escape(escape(title))}" class="{look}">{text}</a>'


def heading(view: View, entity: str) -> str:
    review = view.review
    name = escape(view.names.label(entity) or review.name(entity))
    return f"<h3>{f'<s>{name}</s>' if view.comparison.new.is_deprecated(entity) else name}</h3>"


def entity_html(
    view: View, entity: str, origins: Mapping[str, Version], warnings: list[str], standing: Standing
) -> str:
    """What changed, then the statements at To. Those that this comparison removed are struck through."""
    review, parts = view.review, [heading(view, entity)]
    if (prefixed := view.names.prefixed(entity)) and not review.is_namespace(entity):
        short = "" if prefixed.startswith("<") else f" &nbsp;·&nbsp; {escape(prefixed)}"
        parts.append(
            f'<p class="muted">{review.noun(entity)}{short}<br>'
            f"<small>{escape(printable(iri_value(entity)))}</small></p>"
        )
    parts += [f'<p class="note">Locked as Always True. {link("action", "lock", "Unlock")}</p>'] * standing.is_locked
    changes = review.changes(entity) if view.old and entity in review else []
    parts += map(_change, sorted(changes, key=lambda change: list(Grade).index(change.impact.grade))[:_MOST_CHANGES])
    parts += [f'<p class="muted">and {len(changes) - _MOST_CHANGES:,} more changes</p>'] * (
        len(changes) > _MOST_CHANGES
    )
    parts += [f'<p class="note">Warning: {escape(text)}.</p>' for text in warnings]
    return "".join(parts) + ("" if review.is_namespace(entity) else _statements(view, entity, origins, standing))


def _change(change: Change) -> str:
    grade, reason = change.impact
    text = f'{escape(change.summary)} <span class="{grade}">· {grade}</span>'
    text += f'<br><span class="muted">{escape(reason.capitalize()[0] + reason[1:])}.</span>' * (
        grade is not Grade.EDITORIAL
    )
    if rename := change.rename:
        answer = "Confirmed." if rename.is_confirmed else link("action", "confirm_rename", "Confirm")
        text += f'<br><span class="muted">Evidence: {escape(rename.evidence)}.</span><br>{answer} &nbsp; '
        text += link("action", "reject_rename", "Reject")
    return f'<p class="change">{text}</p>'


def _statements(view: View, entity: str, origins: Mapping[str, Version], standing: Standing) -> str:
    comparison, parts = view.comparison, []
    now, before = set(comparison.new.about(entity)), set(comparison.old.about(entity))
    if not now and not before and (comparison.new.kinds(entity) or comparison.new.label(entity)):
        parts.append('<p class="note">It is described in an import.</p>')
    elif not now:
        parts.append(
            f'<p class="note">{"It is no longer in" if before else "Nothing is said of it in"} '
            f"{escape(view.new.name)}.</p>"
        )
    texts, slots = sorted(now | before, key=reading_order), defaultdict(list)
    renderers = StyledRenderer(view.names, comparison.old.kinds), StyledRenderer(view.names, comparison.new.kinds)
    for text in texts[:_MOST_STATEMENTS]:
        slot, spans = renderers[text in now].spans(text, entity)
        state = "removed" if text not in now else "added" if text not in before and view.old else "kept"
        edit = link("edit", text, "✎", "Change or remove this", "origin") * (standing.can_be_edited and text in now)
        slots[slot].append((state != "removed", _row(state, spans, origins.get(text), edit)))
    for slot, rows in slots.items():
        ordered = "".join(row for _, row in sorted(rows, key=lambda entry: entry[0]))
        parts.append(f'<p class="slot">{escape(slot)}</p><table width="100%" cellspacing="0">{ordered}</table>')
    parts += [f'<p class="note">And {len(texts) - _MOST_STATEMENTS:,} more statements.</p>'] * (
        len(texts) > _MOST_STATEMENTS
    )
    return "".join(parts)


def _row(state: str, spans: list[Span], origin: Version | None, edit: str) -> str:
    text = "".join(span_html(span, is_struck=state == "removed") for span in shortened(spans, limit=3000))
    if origin:
        about = f"{origin.name}, {day_text(origin.valid_from)}, {origin.author}\n{origin.message}"
        text += " &nbsp;" + link("version", origin.id, f"<small>{escape(origin.name)}</small>", about, "origin")
    sign = {"added": "+", "removed": "−", "kept": ""}[state]
    cells = f'<td width="12" class="{state}-sign">{sign}</td><td>{text}</td><td width="14">{edit}</td>'
    return f'<tr class="{state}">{cells}</tr>'


def span_html(span: Span, *, is_struck: bool = False) -> str:
    text = escape(span.text).replace("\n", "<br>")
    text = f"<s>{text}</s>" if is_struck else text
    if span.style is Style.ENTITY:
        return link("entity", span.entity, text)
    look = {Style.KEYWORD: "keyword", Style.ASIDE: "muted"}.get(span.style)
    return f'<span class="{look}">{text}</span>' if look else text
