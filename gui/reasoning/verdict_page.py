"""A version's verdict as rich text, for the Problems tab."""

from collections.abc import Callable
from html import escape

from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.types import Iri
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.check import State, Verdict

from ..entity.document import link

_MOST_FAULTS = 200
_LOOKS = {
    State.CONSISTENT: "compatible",
    State.INCOHERENT: "caution",
    State.INCONSISTENT: "breaking",
    State.UNDECIDED: "muted",
}


def verdict_html(view: View, verdict: Verdict | None, is_wanted: Callable[[Iri], bool], *, can_bisect: bool) -> str:
    """Lists the unsatisfiable classes that are wanted, and counts the others."""
    name = escape(view.new.caption)
    if verdict is None:
        return f'<p class="muted">The reasoner has not checked {name}. {link("action", "check", "Check it now")}</p>'

    # The reasons for an undecided verdict follow as its gaps.
    state = "undecided" if verdict.state is State.UNDECIDED else str(verdict)
    parts = [f'<p><b>{name} is <span class="{_LOOKS[verdict.state]}">{state}</span>.</b></p>']
    faults = sorted([fault for fault in verdict.faults if fault == v.THING or is_wanted(fault)], key=view.names)
    if faults:
        rows = [_fault_row(view, fault, can_bisect) for fault in faults[:_MOST_FAULTS]]
        parts.append(f"<table>{''.join(rows)}</table>")
    if len(faults) > _MOST_FAULTS:
        parts.append(f'<p class="muted">and {len(faults) - _MOST_FAULTS:,} more</p>')
    if hidden := len(verdict.faults) - len(faults):
        parts.append(f'<p class="muted">The filter hides {hidden:,} of them.</p>')
    for gap in verdict.gaps:
        parts.append(f'<p class="muted">{escape(gap[0].upper() + gap[1:])}.</p>')
    if verdict.is_unfinished:
        raise_limits = link("action", "limits", "Raise the limits")
        check_again = link("action", "check", "Check again")
        parts.append(f"<p>{raise_limits} &nbsp; {check_again}</p>")
    return "".join(parts)


def _fault_row(view: View, fault: Iri, can_bisect: bool) -> str:
    if fault == v.THING:
        cells = ["The ontology"]
    else:
        cells = [link("entity", fault, escape(view.names(fault)))]
    cells.append(link("why", fault, "Why?"))
    if can_bisect:
        cells.append(link("bisect", fault, "Find the version that broke this"))
    row = "".join(f"<td>{cell}&nbsp;&nbsp;&nbsp;</td>" for cell in cells)
    return f"<tr>{row}</tr>"
