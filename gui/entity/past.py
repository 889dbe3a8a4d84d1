"""An entity's history and its comments, as HTML."""

from html import escape

from ontotrail.core.history.dates import day_text, moment_text
from ontotrail.core.model.names import one_line, printable
from ontotrail.core.progress import Progress, tracked
from ontotrail.core.verbs.browse import Naming, Stop
from ontotrail.core.verbs.review import Comment
from ontotrail.core.verbs.trace import Touch, Tracer

from .document import link

# Telling what a version did takes a while, so the older ones of a long history are only named.
_MOST_EXPLAINED = 300
_MOST_SUMMARIES = 6


def history_html(tracer: Tracer, touches: list[Touch], naming: Naming, progress: Progress) -> str:
    """Lists the versions that touched an entity, newest first, with what each did."""
    if not touches:
        return '<p class="muted">No saved version says anything of it.</p>'
    parts = []
    for position, touch in enumerate(tracked(touches[::-1], progress, "Reading its history", 5)):
        summaries = _summaries(tracer, touch, naming) if position < _MOST_EXPLAINED else []
        parts.append(_touch_html(touch, summaries))
    return "".join(parts)


def _summaries(tracer: Tracer, touch: Touch, naming: Naming) -> list[str]:
    summaries = list(dict.fromkeys(change.summary for change in tracer.changes(touch, naming)))
    if len(summaries) > _MOST_SUMMARIES:
        return [*summaries[:_MOST_SUMMARIES], f"and {len(summaries) - _MOST_SUMMARIES:,} more"]
    return summaries


def _touch_html(touch: Touch, summaries: list[str]) -> str:
    version = touch.version
    name = link("touch", f"{version.id}/{touch.entity}", f"<b>{escape(version.caption)}</b>", one_line(version.message))
    byline = escape(f"{day_text(version.valid_from)} · {one_line(version.author)}")
    lines = "<br>".join(map(escape, summaries))
    return f'<p class="change">{name} &nbsp;<span class="muted">{byline}</span><br>{lines}</p>'


def comments_html(comments: list[Comment], stops: dict[str, Stop]) -> str:
    if not comments:
        return '<p class="muted">Nobody has commented on it.</p>'
    parts = []
    for comment in comments:
        byline = f"<b>{escape(one_line(comment.author))}</b>"
        if stop := stops.get(comment.version or ""):
            byline += f" on {link('version', stop.id, escape(stop.caption))}"
        moment = f'<small class="muted">{moment_text(comment.at)}</small>'
        remove = link("remove", comment.id, "<small>Remove</small>")
        text = escape(printable(comment.text)).replace("\n", "<br>")
        parts.append(f'<p class="change">{byline}<br>{moment} &nbsp;{remove}<br>{text}</p>')
    return "".join(parts)
