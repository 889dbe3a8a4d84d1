"""A review as one HTML page that needs nothing else, not even scripts. Its templates escape every value."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from ..diagram.forest import ChangedHierarchy
from ..diagram.layered import box_width_for, layered
from ..diagram.options import DiagramOptions
from ..diagram.shapes import Page
from ..diff.structural import PLACED
from ..model.names import printable
from ..model.styled import Style
from ..model.types import Iri
from ..overview.treemap import NOTE_ON_COUNTS
from ..overview.values import MAP_TONES
from ..phrases import counted
from ..review.changes import Grade
from ..review.review import gravest
from .content import Report
from .page_overview import Lister, map_tiles
from .page_rows import entity_rows
from .svg import diagram_svg, text_width

_DEFAULT_LIMIT = 2000
_PAGE = Page(1120, 620, text_width)
# The width of a graph's boxes is chosen by this many names.
_MEASURED_NAMES = 300
_MOST_BULK_EDITS = 20


def html_report(report: Report) -> str:
    review, overview = report.review, report.overview
    anchors = {} if report.is_overview_only else _anchors(report)
    links = {} if report.is_overview_only else _anchors_of_folds(report) | anchors
    old_title, new_title = report.titles
    template = _environment().get_template("report.html")
    return template.render(
        report=report,
        old=printable(old_title),
        new=printable(new_title),
        overview=overview,
        lister=Lister(review, links),
        bulk_edits=overview.bulk_edits[:_MOST_BULK_EDITS],
        tiles=map_tiles(overview.map),
        left_out=len(report.unfolded) - len(anchors),
        graphs=_graphs(report, anchors),
        entities=(entity_rows(report, entity, anchor) for entity, anchor in anchors.items()),
    )


def _read_template(name: str) -> str:
    return (files("ontotrail.resources") / "templates" / name).read_text(encoding="utf-8")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FunctionLoader(_read_template),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["grouped"] = "{:,}".format
    environment.globals.update(
        counted=counted,
        MAP_TONES=MAP_TONES,
        NOTE_ON_COUNTS=NOTE_ON_COUNTS,
        CSS_CLASSES={Style.KEYWORD: "keyword", Style.ASIDE: "aside"},
    )
    return environment


def _anchors(report: Report) -> dict[Iri, str]:
    """Names the entities that the table lists. Where there are too many, those with breaking changes go first."""
    limit = _DEFAULT_LIMIT if report.limit is None else report.limit
    entities = report.unfolded
    by_priority = sorted(entities, key=lambda entity: gravest(entities[entity]) is not Grade.BREAKING)
    kept = set(by_priority[: limit or None])
    return {entity: f"e{number}" for number, entity in enumerate(entities) if entity in kept}


def _anchors_of_folds(report: Report) -> dict[Iri, str]:
    anchors = {}
    for number, fold in enumerate(report.folds):
        for change in fold.changes:
            anchors[change.entity] = f"f{number}"
    return anchors


def _graphs(report: Report, anchors: dict[Iri, str]) -> Iterator[tuple[str, Markup]]:
    """Yields the title and the drawing of each hierarchy that changed. `svg.py` escapes what it draws."""
    review = report.review
    for hierarchy in PLACED:
        changed = ChangedHierarchy(review, hierarchy)
        shown = sorted(changed.marks.keys() & report.entities.keys())
        if not shown:
            continue
        width = box_width_for(_PAGE, list(map(review.names, shown[:_MEASURED_NAMES])))
        diagram = layered(changed, _PAGE, width, DiagramOptions(among=frozenset(shown)))
        yield hierarchy.capitalize(), Markup(diagram_svg(diagram, anchors))
