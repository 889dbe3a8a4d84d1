"""An entity's changes and statements as HTML. Every piece of the user's text is escaped here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from urllib.parse import quote

from ontotrail.core import phrases
from ontotrail.core.diff.words import rendered, shortened
from ontotrail.core.history.dates import day_text
from ontotrail.core.model.names import printable
from ontotrail.core.model.sort_order import reading_order
from ontotrail.core.model.styled import Span, Style
from ontotrail.core.model.terms import iri_value
from ontotrail.core.model.types import Iri, StatementText
from ontotrail.core.phrases import listed
from ontotrail.core.review.changes import Change, Grade
from ontotrail.core.store.records import Version
from ontotrail.core.verbs.browse import View

_MOST_STATEMENTS = 400
_MOST_CHANGES = 8
_LONGEST_STATEMENT = 3000
_LONGEST_ORIGIN = 24
_SIGNS = {"added": "+", "removed": "−", "kept": ""}
_CSS_CLASSES = {Style.KEYWORD: "keyword", Style.ASIDE: "muted"}


@dataclass(frozen=True)
class EntityDetails:
    """What an entity's page shows besides the comparison."""

    is_locked: bool
    can_be_edited: bool
    # The version that brought each statement.
    origins: Mapping[StatementText, Version] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    faults: Sequence[str] = ()
    # Says so if the origins are not all known.
    unread_note: str = ""


def link(action: str, target: str, text: str, title: str = "", look: str = "") -> str:
    """Makes a link that `Browser.followed` reports as its action and target. `text` is HTML already."""
    # The title is escaped twice, since Qt reads a tooltip as HTML again.
    return f'<a href="{action}:{quote(target, safe="")}" title="{escape(escape(title))}" class="{look}">{text}</a>'


def span_html(span: Span, *, is_struck: bool = False) -> str:
    text = escape(span.text).replace("\n", "<br>")
    if is_struck:
        text = f"<s>{text}</s>"
    if span.style is Style.ENTITY:
        return link("entity", span.entity, text)
    if span.style in _CSS_CLASSES:
        return f'<span class="{_CSS_CLASSES[span.style]}">{text}</span>'
    return text


def heading(view: View, entity: Iri) -> str:
    name = escape(view.names.shown_label(entity) or view.review.name(entity))
    if view.comparison.new.is_deprecated(entity):
        name = f"<s>{name}</s>"
    return f"<h3>{name}</h3>"


def entity_html(view: View, entity: Iri, details: EntityDetails) -> str:
    """Shows what changed, and then the statements at To. Those that this comparison removed are struck through."""
    parts = [heading(view, entity), _identity(view, entity)]
    if details.is_locked:
        parts.append(_note(f"Locked as Always True. {link('action', 'lock', 'Unlock')}"))
    if view.old and entity in view.review:
        parts += _changes(view.review.changes(entity))
    for file in view.review.unreadable:
        if entity in file.terms:
            path = escape(printable(file.fault.file))
            parts.append(_note(f"It seems to lie in {path}, which cannot be read on the {file.side} side."))
    for fault in details.faults:
        parts.append(_note(f"New fault: {escape(fault)}."))
    for warning in details.warnings:
        parts.append(_note(f"Warning: {escape(warning)}."))
    if not view.review.is_namespace(entity):
        parts += _statements(view, entity, details)
        if details.unread_note:
            parts.append(_note(f'<small class="muted">Some origins may be missing. {details.unread_note}</small>'))
    return "".join(parts)


def _note(html: str) -> str:
    return f'<p class="note">{html}</p>'


def _identity(view: View, entity: Iri) -> str:
    prefixed = view.review.prefixed(entity)
    if not prefixed:
        return ""
    first_line = view.review.noun(entity)
    # An IRI that no prefix shortens is spelt out on the next line anyway.
    if not prefixed.startswith("<"):
        first_line += f" &nbsp;·&nbsp; {escape(prefixed)}"
    lines = [first_line, f"<small>{escape(printable(iri_value(entity)))}</small>"]
    if homes := view.review.homes(entity):
        links = [link("module", path, escape(printable(path)), "Show only the changes in this file") for path in homes]
        is_there = view.comparison.new.describes(entity)
        lines.append(f"{'in' if is_there else 'was in'} {listed(links)}")
    return f'<p class="muted">{"<br>".join(lines)}</p>'


def _changes(changes: list[Change]) -> list[str]:
    gravest_first = sorted(changes, key=lambda change: list(Grade).index(change.impact.grade))
    parts = list(map(_change, gravest_first[:_MOST_CHANGES]))
    if len(changes) > _MOST_CHANGES:
        parts.append(f'<p class="muted">and {len(changes) - _MOST_CHANGES:,} more changes</p>')
    return parts


def _change(change: Change) -> str:
    grade, reason = change.impact
    lines = [f'{escape(change.summary)} <span class="{grade}">· {grade}</span>']
    if grade is not Grade.EDITORIAL:
        lines.append(f'<span class="muted">{escape(reason[0].upper() + reason[1:])}.</span>')
    if rename := change.rename:
        lines.append(f'<span class="muted">Evidence: {escape(rename.evidence)}.</span>')
        confirm = f"{rename.confidence.capitalize()}."
        if not rename.is_confirmed:
            confirm += f" &nbsp; {link('action', 'confirm_rename', 'Confirm')}"
        lines.append(f"{confirm} &nbsp; {link('action', 'reject_rename', 'Reject')}")
    return f'<p class="change">{"<br>".join(lines)}</p>'


def _statements(view: View, entity: Iri, details: EntityDetails) -> list[str]:
    comparison = view.comparison
    before = set(comparison.old.about(entity))
    now = set(comparison.new.about(entity))
    if view.review.unreadable:
        # What a broken file may hold is neither removed nor added.
        undecided = (before ^ now).difference(comparison.removed, comparison.added)
        before |= undecided
        now |= undecided
    statements = sorted(before | now, key=reading_order)

    # For each slot, the rows of the statements that are gone and then those of the others.
    slots: dict[str, tuple[list[str], list[str]]] = {}
    for statement in statements[:_MOST_STATEMENTS]:
        slot, spans = rendered(statement, entity, comparison, view.names, is_old=statement not in now)
        removed_rows, present_rows = slots.setdefault(slot, ([], []))
        if statement not in now:
            removed_rows.append(_row("removed", statement, spans, details))
        elif view.old and statement not in before:
            present_rows.append(_row("added", statement, spans, details))
        else:
            present_rows.append(_row("kept", statement, spans, details))

    parts = []
    if not now:
        parts.append(_note(_why_undescribed(view, entity, was_described=bool(before))))
    for slot, (removed_rows, present_rows) in slots.items():
        rows = "".join(removed_rows + present_rows)
        parts.append(f'<p class="slot">{escape(slot)}</p><table width="100%" cellspacing="0">{rows}</table>')
    if len(statements) > _MOST_STATEMENTS:
        parts.append(_note(f"And {len(statements) - _MOST_STATEMENTS:,} more statements."))
    return parts


def _why_undescribed(view: View, entity: Iri, *, was_described: bool) -> str:
    if was_described:
        return f"It is no longer in {escape(view.new.caption)}."
    if view.comparison.new.kinds(entity) or view.comparison.new.label(entity):
        return "It is described in an import."
    return f"Nothing is said of it in {escape(view.new.caption)}."


def _row(state: str, statement: StatementText, spans: list[Span], details: EntityDetails) -> str:
    """Writes one statement. `state` is added, removed or kept."""
    is_removed = state == "removed"
    text = "".join(span_html(span, is_struck=is_removed) for span in shortened(spans, limit=_LONGEST_STATEMENT))
    if origin := details.origins.get(statement):
        about = f"{origin.name}, {day_text(origin.valid_from)}, {origin.author}\n{origin.message}"
        name = origin.label or phrases.shortened(origin.subject, _LONGEST_ORIGIN) or origin.name
        text += " &nbsp;" + link("version", origin.id, f"<small>{escape(name)}</small>", about, "origin")
    edit = ""
    if details.can_be_edited and not is_removed:
        edit = link("edit", statement, "✎", "Change or remove this", "origin")
    cells = f'<td width="12" class="{state}-sign">{_SIGNS[state]}</td><td>{text}</td><td width="14">{edit}</td>'
    return f'<tr class="{state}">{cells}</tr>'
