"""Every format of report, by name."""

import json
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..diff.patches import write_patch
from ..errors import OntotrailError
from ..phrases import counted
from .content import Report
from .data import csv_report, json_report
from .kgcl import DIALECT, kgcl_report
from .markdown import markdown_report
from .page import html_report
from .text import text_report


class Output(NamedTuple):
    text: str
    # What the format could not say.
    omissions: tuple[str, ...] = ()


class Format(NamedTuple):
    title: str
    extension: str
    write: Callable[[Report], Output]


def _lines(lines: Iterable[str]) -> Output:
    return Output("".join(f"{line}\n" for line in lines))


def _kgcl(report: Report) -> Output:
    commands, inexpressible = kgcl_report(report)
    heading = f"{DIALECT} cannot express {counted(len(inexpressible), 'thing')}:"
    return Output(_lines(commands).text, (heading, *inexpressible) if inexpressible else ())


def _patch(report: Report) -> Output:
    omissions = ("A patch holds every change, whatever the filter.",) if report.criteria else ()
    return Output(_lines(write_patch(report.review.raw)).text, omissions)


FORMATS = {
    "text": Format("Plain text", ".txt", lambda report: _lines(text_report(report))),
    # Escaped ASCII is the same JSON whatever encoding the terminal or pipe has.
    "json": Format("JSON", ".json", lambda report: _lines([json.dumps(json_report(report))])),
    "markdown": Format("Markdown release notes", ".md", lambda report: _lines(markdown_report(report))),
    "html": Format("HTML page", ".html", lambda report: Output(html_report(report))),
    "csv": Format("CSV", ".csv", lambda report: Output(csv_report(report))),
    "kgcl": Format("KGCL", ".kgcl", _kgcl),
    "patch": Format("RDF Patch", ".rdfp", _patch),
}


def render(report: Report, name: str) -> Output:
    if name not in FORMATS:
        raise OntotrailError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    if report.review.semantics and name in ("kgcl", "patch"):
        raise OntotrailError(f"{FORMATS[name].title} lists edits to make, which a semantic diff is not")
    return FORMATS[name].write(report)
