"""An entity's history and its comments, as HTML."""

from html import escape

from ontotrail.core.history.dates import day_text, moment_text
from ontotrail.core.model.names import one_line, printable
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.review.notes import Comment
from ontotrail.core.review.tracer import Touch, Tracer

from ..workspace.history import Stop
from .document import link

_MOST_EXPLAINED, _MOST_SUMMARIES = 300, 6


def history_html(tracer: Tracer, touches: list[Touch], progress: Progress) -> str:
    parts = []
    for position, touch in enumerate(tracked(touches[::-1], progress, "Reading its history", 5)):
        version = touch.version
        summaries = list(dict.fromkeys(c.summary for c in tracer.changes(touch))) if position < _MOST_EXPLAINED else []
        summaries[_MOST_SUMMARIES:] = [f"and {len(summaries) - _MOST_SUMMARIES:,} more"] * (
            len(summaries) > _MOST_SUMMARIES
        )
        name = link(
            "touch", f"{version.id} {touch.entity}", f"<b>{escape(version.name)}</b>", one_line(version.message)
        )
        byline = escape(f"{day_text(version.valid_from)} · {one_line(version.author)}")
        parts.append(
            f'<p class="change">{name} &nbsp;<span class="muted">{byline}</span><br>'
            f"{'<br>'.join(map(escape, summaries))}</p>"
        )
    return "".join(parts) or '<p class="muted">No saved version says anything of it.</p>'


def comments_html(comments: list[Comment], stops: dict[str, Stop]) -> str:
    parts = []
    for comment in comments:
        stop = stops.get(comment.version or "")
        where = f" on {link('version', stop.id, escape(stop.name))}" if stop else ""
        moment = f'<small class="muted">{moment_text(comment.at)}</small>'
        byline = f"<b>{escape(one_line(comment.author))}</b>{where}<br>{moment}"
        text = escape(printable(comment.text)).replace("\n", "<br>")
        parts.append(
            f'<p class="change">{byline} &nbsp;{link("remove", comment.id, "<small>Remove</small>")}<br>{text}</p>'
        )
    return "".join(parts) or '<p class="muted">Nobody has commented on it.</p>'
