"""Prints services, their ratings and their ranking."""

from collections.abc import Sequence

from ..history.dates import moment_text
from ..model.names import one_line
from ..model.terms import iri_value
from ..verbs.services import CategoryRow, Ranking, Rating
from .common import Arguments, say, say_json


def say_table(rows: Sequence[Sequence[str]]) -> None:
    lines = [list(map(one_line, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for cells in lines:
        say("  ".join(map(str.ljust, cells, widths)).rstrip())


def say_tree(tree: list[CategoryRow], arguments: Arguments) -> None:
    if arguments.format == "json":
        say_json([{"category": iri_value(row.category), "depth": row.depth, "services": row.services} for row in tree])
    else:
        say("\n".join(f"{'  ' * row.depth}{row.name}  {row.services:,}" for row in tree))


def say_ratings(ratings: list[tuple[Rating, str]]) -> None:
    rows = [("attribute", "value", "mean", "count", "last")]
    for rating, name in ratings:
        count = str(len(rating.submissions))
        rows.append((name, rating.current.text, rating.mean_text, count, moment_text(rating.current.time)))
    say_table(rows)


def say_submissions(ratings: list[tuple[Rating, str]]) -> None:
    rows = [("time", "value", "submitter")]
    for rating, _ in ratings:
        for submission in rating.submissions:
            rows.append((moment_text(submission.time), submission.text, submission.submitter))
    say_table(rows)


def say_ranking(ranking: Ranking) -> None:
    say(f"{ranking.passing:,} of {ranking.total:,} services pass the limits.")
    for placed in ranking.placed:
        title = f"{placed.service.title} ({placed.service.key})"
        if placed.rank:
            say(f"{one_line(f'{placed.rank}. {title}')}  {placed.score:.1f} points")
        else:
            say(one_line(f"-  {title}"))
        for text in placed.reasons + placed.failures:
            say(f"     {one_line(text)}")
