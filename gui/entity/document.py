"""An entity's statements as HTML. Every piece of the user's text is escaped here."""

from collections import defaultdict
from html import escape
from urllib.parse import quote

from ontotrail.core.diff.words import shortened
from ontotrail.core.model.names import printable
from ontotrail.core.model.ordering import reading_order
from ontotrail.core.model.styled import Span, Style, StyledRenderer
from ontotrail.core.model.terms import iri_value

from ..workspace.history import View

_MOST_STATEMENTS = 400


def entity_html(view: View, entity: str) -> str:
    """The statements at To, with those that this comparison added, and the ones it removed struck through."""
    comparison, names = view.comparison, view.names
    now, before = set(comparison.new.about(entity)), set(comparison.old.about(entity))
    name = escape(names.label(entity) or names(entity))
    parts = [f"<h3>{f'<s>{name}</s>' if comparison.new.is_deprecated(entity) else name}</h3>"]
    if prefixed := names.prefixed(entity):
        identifier = escape(printable(iri_value(entity)))
        short = "" if prefixed.startswith("<") else f" &nbsp;·&nbsp; {escape(prefixed)}"
        parts.append(f'<p class="muted">{comparison.kind(entity)}{short}<br><small>{identifier}</small></p>')
    if not now and not before and (comparison.new.kinds(entity) or comparison.new.label(entity)):
        parts.append('<p class="note">It is described in an import.</p>')
    elif not now:
        reason = "It is no longer in" if before else "Nothing is said of it in"
        parts.append(f'<p class="note">{reason} {escape(view.new.name)}.</p>')
    texts = sorted(now | before, key=reading_order)
    slots = defaultdict(list)
    renderers = StyledRenderer(names, comparison.old.kinds), StyledRenderer(names, comparison.new.kinds)
    for text in texts[:_MOST_STATEMENTS]:
        slot, spans = renderers[text in now].spans(text, entity)
        state = "removed" if text not in now else "added" if text not in before and view.old else "kept"
        slots[slot].append((state, spans))
    for slot, entries in slots.items():
        rows = "".join(_row(*entry) for entry in sorted(entries, key=lambda entry: entry[0] != "removed"))
        parts.append(f'<p class="slot">{escape(slot)}</p><table width="100%" cellspacing="0">{rows}</table>')
    if len(texts) > _MOST_STATEMENTS:
        parts.append(f'<p class="note">And {len(texts) - _MOST_STATEMENTS:,} more statements.</p>')
    return "".join(parts)


def _row(state: str, spans: list[Span]) -> str:
    text = "".join(_span(span, is_struck=state == "removed") for span in shortened(spans, limit=3000))
    sign = {"added": "+", "removed": "−", "kept": ""}[state]
    return f'<tr class="{state}"><td width="12" class="{state}-sign">{sign}</td><td>{text}</td></tr>'


def _span(span: Span, *, is_struck: bool) -> str:
    text = escape(span.text).replace("\n", "<br>")
    text = f"<s>{text}</s>" if is_struck else text
    if span.style is Style.ENTITY:
        return f'<a href="entity:{quote(span.entity, safe="")}">{text}</a>'
    return {
        Style.KEYWORD: f'<span class="keyword">{text}</span>',
        Style.ASIDE: f'<span class="muted">{text}</span>',
    }.get(span.style, text)
