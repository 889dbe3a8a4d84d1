"""One conflict as rich text: base, ours and theirs side by side, and the result below them."""

from html import escape

from ontotrail.core.diff.words import mark_changes, shortened
from ontotrail.core.merge.conflicts import Choice, Take
from ontotrail.core.merge.overview import Entry
from ontotrail.core.model.styled import Span

from ..theme import theme

_MOST_LINES = 300
_LONGEST_LINE = 1500
OUTCOMES = {
    Take.OURS: "ours",
    Take.THEIRS: "theirs",
    Take.BOTH: "both",
    Take.BASE: "the base",
    Take.RENUMBER_OURS: "ours renumbered",
    Take.RENUMBER_THEIRS: "theirs renumbered",
    Take.EDIT: "edited",
}


def _slot(line: str) -> str:
    return line.partition(": ")[0]


def _marked(line: str, others: list[str], colour: str) -> str:
    """With the words marked that differ from the one line that it replaces, or that replaces it."""
    spans, alike = [Span(line)], [other for other in others if _slot(other) == _slot(line)]
    if len(alike) == 1:
        spans, _ = mark_changes(spans, [Span(alike[0])])
    mark = f'<span style="background: {theme[colour].name()}">{{}}</span>'
    return "".join(
        (mark if span.changed else "{}").format(escape(span.text)) for span in shortened(spans, _LONGEST_LINE)
    )


def _rows(lines: list[str], base: list[str]) -> str:
    """What differs from the base comes first."""
    now, before = set(lines), set(base)
    gone, new = [line for line in base if line not in now], [line for line in lines if line not in before]
    order = {slot: position for position, slot in enumerate(dict.fromkeys(map(_slot, gone + new)))}
    changed = [("removed", "−", line) for line in gone] + [("added", "+", line) for line in new]
    listed = sorted(changed, key=lambda row: order[_slot(row[2])]) + [
        ("kept", "", each) for each in lines if each in before
    ]
    rows = []
    for state, sign, line in listed[:_MOST_LINES]:
        text = _marked(
            line, {"removed": new, "added": gone}.get(state, []), "removed_word" if sign == "−" else "added_word"
        )
        rows.append(f'<tr class="{state}"><td width="12" class="{state}-sign">{sign}</td><td>{text}</td></tr>')
    if not rows:
        return '<p class="muted">Nothing</p>'
    html = f'<table width="100%" cellspacing="0">{"".join(rows)}</table>'
    if len(listed) > _MOST_LINES:
        html += f'<p class="muted">and {len(listed) - _MOST_LINES:,} more</p>'
    return html


def side_html(entry: Entry, take: Take) -> str:
    return _rows(entry.lines[take], entry.lines[Take.BASE])


def result_html(entry: Entry, choice: Choice | None) -> str:
    rows = "".join(f'<tr><td class="muted">{side}</td><td>{escape(line)}</td></tr>' for side, line in entry.causes)
    causes = ""
    if rows:
        causes = f'<p class="slot">The axioms that contradict each other</p><table>{rows}</table>'
    if entry.id and choice is None:
        return f'<p class="note">Still open. Choose what the merged version should say.</p>{causes}'
    return side_html(entry, choice.take if choice else Take.BOTH) + causes
