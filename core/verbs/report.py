"""The verbs that write the result of `compare` as text, or to a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..diff.structural import Comparison
from ..errors import OntotrailError
from ..model.types import Iri
from ..notices import notify
from ..phrases import listed
from ..progress import Progress, silent
from ..reports import listing
from ..reports.content import Report
from ..reports.formats import FORMATS, Output, format_with_extension
from ..review.arrangement import Arrangement, Order
from ..review.naming import DEFAULT_NAMING, Naming
from .output import Written, refuse_repository, write_output
from .source import Source

__all__ = [
    "FORMATS",
    "Exported",
    "Output",
    "arranged",
    "export_report",
    "is_slow_to_grade",
    "list_statements",
    "render_report",
    "require_overview",
]


class Exported(NamedTuple):
    """A report that was written to a file, and what its format could not say."""

    written: Written
    omissions: tuple[str, ...]


def arranged(report: Report, *, order: str | None = None, mute: Iterable[str] = (), bulk: bool = False) -> Report:
    """Returns the report in another order, with properties muted by name, or with each bulk edit as one line.

    A name that mutes nothing is no error, since a script gives the same names for every diff.
    """
    if order is not None and order not in list(Order):
        raise OntotrailError(f"there is no order {order!r}; choose from {', '.join(Order)}")
    muted: set[Iri] = set()
    for name in mute:
        # A plain diff need not load this.
        from ..review.muting import properties_called

        properties = properties_called(report.review, name)
        if not properties:
            notify(f"no annotation property called {name!r} changed here, so muting it hides nothing")
        muted |= properties
    return replace(report, arrangement=Arrangement(Order(order) if order else None, bulk, frozenset(muted)))


def render_report(report: Report, format_name: str) -> Output:
    """Writes a report in one of the `FORMATS`."""
    if format_name not in FORMATS:
        raise OntotrailError(f"there is no format {format_name!r}; choose from {', '.join(FORMATS)}")
    chosen = FORMATS[format_name]
    if report.review.semantics and chosen.lists_edits:
        raise OntotrailError(f"{chosen.title} lists edits to make, which a semantic diff is not")
    if report.is_overview_only:
        require_overview(format_name)
    return chosen.write(report)


def require_overview(format_name: str) -> None:
    """Refuses a format in which the overview cannot be written."""
    if not FORMATS[format_name].has_overview:
        choices = listed([name for name, candidate in FORMATS.items() if candidate.has_overview])
        raise OntotrailError(f"{FORMATS[format_name].title} has no overview; the formats that have one are {choices}")


def export_report(
    report: Report,
    path: Path,
    format_name: str | None = None,
    source: Source | None = None,
    progress: Progress = silent,
) -> Exported:
    """Writes a report to a file, by default in the format that the file's extension stands for."""
    format_name = format_name or format_with_extension(path)
    refuse_repository(path)
    # Grading is most of the work, and the formats report no progress, so it is done here, where it can be cancelled.
    for _ in report.review.all_changes(progress):
        pass
    text, omissions = render_report(report, format_name)
    progress("Writing", None)
    written = write_output(path, text.encode(), source=source, kind="report")
    return Exported(written, omissions)


def is_slow_to_grade(statements: Comparison) -> bool:
    """Tells whether so many statements changed that a plain diff should only list them."""
    return len(statements.removed) + len(statements.added) > listing.MOST_GRADED


def list_statements(statements: Comparison, naming: Naming = DEFAULT_NAMING) -> Iterator[str]:
    """Yields the changed statements as text, an entity at a time, without pairing or grading them."""
    return listing.listing(statements, naming.names(statements.old, statements.new))
