"""What the Services tab shows of the selected service: why it has its place, and its ratings over time."""

from __future__ import annotations

from datetime import datetime
from html import escape

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.types import Iri
from ontotrail.core.verbs.services import Overview, Placed, Rating

from .plot import Curve

_MOST_OTHER_CURVES = 8


def ratings_of(overview: Overview, placed: Placed) -> dict[Iri, Rating]:
    return dict(sorted(overview.ratings.get(placed.service.row, {}).items()))


def details_html(overview: Overview, placed: Placed) -> str:
    service = placed.service
    facts = filter(None, [service.key, overview.names.get(service.category), service.provider, service.registry])
    parts = [f"<h3>{escape(service.title)}</h3>", f'<p class="muted">{escape("  ·  ".join(facts))}</p>']
    for text in placed.failures:
        parts.append(f'<p class="note">Left out: {escape(text)}.</p>')
    for text in placed.reasons:
        parts.append(f"<p>{escape(text)}.</p>")

    ratings = ratings_of(overview, placed)
    parts.append('<table class="muted" width="100%" style="margin-top: 6px">')
    if ratings:
        parts.append(_row_html(["", "Now", "Mean", "Count", "Last"]))
    for attribute, rating in ratings.items():
        name = overview.names[attribute]
        count = str(len(rating.submissions))
        parts.append(_row_html([name, rating.current.text, rating.mean_text, count, day_text(rating.current.time)]))
    parts.append("</table>")
    return "".join(parts)


def curves_for(overview: Overview, chosen: Placed, attribute: Iri) -> tuple[list[Curve], dict[float, str]]:
    """Returns the curves of a service and of the best others, and the names of the values if they are grades."""
    own_rating = ratings_of(overview, chosen).get(attribute)
    if own_rating is None:
        return [], {}
    is_graded = own_rating.current.amount is None
    others = [placed for placed in overview.ranking.placed[:_MOST_OTHER_CURVES] if placed is not chosen]

    curves = []
    for placed in [chosen, *others]:
        rating = ratings_of(overview, placed).get(attribute)
        if rating is None:
            continue
        if is_graded:
            points = _grade_points(rating, overview.grades)
        else:
            points = rating.numbers_in(own_rating.current.unit)
        if points:
            times, values = zip(*points, strict=True)
            curves.append(Curve(list(map(datetime.timestamp, times)), list(values), is_chosen=placed is chosen))
    if is_graded:
        return curves, {rank: name for name, rank in overview.grades.items()}
    return curves, {}


def _grade_points(rating: Rating, grades: dict[str, float]) -> list[tuple[datetime, float]]:
    points = []
    for submission in rating.submissions:
        if submission.value in grades:
            points.append((submission.time, grades[submission.value]))
    return points


def _row_html(cells: list[str]) -> str:
    row = "".join(f"<td>{escape(cell)}</td>" for cell in cells)
    return f"<tr>{row}</tr>"
