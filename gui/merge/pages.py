"""One conflict as rich text: base, ours and theirs side by side, and the result below them."""

from html import escape

from ontotrail.core.merge.conflicts import Choice, Take
from ontotrail.core.merge.showing import Entry
from ontotrail.core.wording import shortened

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


def _rows(lines: list[str], base: list[str]) -> str:
    """What is new against the base is marked, and so is what is gone."""
    now, before = set(lines), set(base)
    marked = [("removed", "−", line) for line in base if line not in now]
    marked += [("kept", "", line) if line in before else ("added", "+", line) for line in lines]
    rows = []
    for state, sign, line in sorted(marked, key=lambda row: row[0] == "kept")[:_MOST_LINES]:
        text = escape(shortened(line, _LONGEST_LINE))
        text = f"<s>{text}</s>" if state == "removed" else text
        rows.append(f'<tr class="{state}"><td width="12" class="{state}-sign">{sign}</td><td>{text}</td></tr>')
    more = f'<p class="muted">and {len(marked) - _MOST_LINES:,} more</p>' * (len(marked) > _MOST_LINES)
    return (
        f'<table width="100%" cellspacing="0">{"".join(rows)}</table>{more}' if rows else '<p class="muted">Nothing</p>'
    )


def side_html(entry: Entry, take: Take) -> str:
    return _rows(entry.lines[take], entry.lines[Take.BASE])


def result_html(entry: Entry, choice: Choice | None) -> str:
    if entry.id and choice is None:
        return '<p class="note">Still open. Choose what the merged version should say.</p>'
    return side_html(entry, choice.take if choice else Take.BOTH)
