"""A version's verdict as rich text, for the Problems tab."""

from html import escape

from ontotrail.core.model import vocabulary as v
from ontotrail.core.reasoning.verdicts import State, Verdict

from ..entity.document import link
from ..workspace.history import View

_MOST_CLASSES = 200
_LOOKS = {State.CONSISTENT: "compatible", State.INCOHERENT: "caution", State.INCONSISTENT: "breaking"}


def verdict_html(view: View, verdict: Verdict | None, *, can_bisect: bool) -> str:
    name = escape(view.new.name)
    if verdict is None:
        return f'<p class="muted">The reasoner has not checked {name}. {link("action", "check", "Check it now")}</p>'
    state = "undecided" if verdict.state is State.UNDECIDED else str(verdict)
    parts = [f'<p><b>{name} is <span class="{_LOOKS.get(verdict.state, "muted")}">{state}</span>.</b></p>']
    rows = []
    for fault in sorted(verdict.faults, key=view.names)[:_MOST_CLASSES]:
        what = "The ontology" if fault == v.THING else link("entity", fault, escape(view.names(fault)))
        cells = [
            what,
            link("why", fault, "Why?"),
            link("bisect", fault, "Find the version that broke this") * can_bisect,
        ]
        rows.append(f"<tr>{''.join(f'<td>{cell}&nbsp;&nbsp;&nbsp;</td>' for cell in cells)}</tr>")
    parts += [f"<table>{''.join(rows)}</table>"] * bool(rows)
    parts += [f'<p class="muted">and {len(verdict.faults) - len(rows):,} more</p>'] * (len(verdict.faults) > len(rows))
    parts += [f'<p class="muted">{escape(gap[0].upper() + gap[1:])}.</p>' for gap in verdict.gaps]
    if verdict.is_unfinished:
        parts.append(
            f"<p>{link('action', 'limits', 'Raise the limits')} &nbsp; {link('action', 'check', 'Check again')}</p>"
        )
    return "".join(parts)
