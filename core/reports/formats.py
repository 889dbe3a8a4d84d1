"""Every format of report, by name."""

import json
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..diff.patches import write_patch
from ..errors import OntotrailError
from ..model.names import one_line
from ..phrases import counted
from .content import Report
from .data import csv_report, json_report
from .impact import replacements_report, statements_shown
from .kgcl import DIALECT, kgcl_report
from .text import text_report


class Output(NamedTuple):
    """A report in some format, and what that format could not say."""

    text: str
    omissions: tuple[str, ...] = ()


class Format(NamedTuple):
    """One way to write a report."""

    title: str
    extension: str
    write: Callable[[Report], Output]
    # Such a format tells a program what to do to the old side, so it cannot hold a semantic diff.
    lists_edits: bool = False
    has_overview: bool = False


def _joined(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _text(report: Report) -> Output:
    if report.is_overview_only:
        from .overview_text import overview_text

        return Output(_joined(overview_text(report)))
    return Output(_joined(text_report(report)))


def _json(report: Report) -> Output:
    # Escaped ASCII is the same JSON whatever encoding the terminal or pipe has.
    return Output(json.dumps(json_report(report)) + "\n")


def _markdown(report: Report) -> Output:
    from .markdown import markdown_report

    return Output(_joined(markdown_report(report)))


def _html(report: Report) -> Output:
    # Jinja takes longer to load than a small diff takes in all.
    from .page import html_report

    return Output(html_report(report))


def _csv(report: Report) -> Output:
    omissions = [report.muted_note()]
    if report.faults.found:
        omissions.append(f"CSV lists only the changes, and leaves out {report.faults.summary}.")
    elif report.faults.hidden:
        omissions.append(f"The filter hides {counted(report.faults.hidden, 'new fault')}.")
    return Output(csv_report(report), tuple(filter(None, omissions)))


def _kgcl(report: Report) -> Output:
    commands, inexpressible = kgcl_report(report)
    omissions = _about_files(report, "KGCL")
    omissions += filter(None, [report.muted_note()])
    if inexpressible:
        omissions += [f"{DIALECT} cannot express {counted(len(inexpressible), 'thing')}:", *inexpressible]
    return Output(_joined(commands), tuple(omissions))


def _patch(report: Report) -> Output:
    # A patch outlives the note on standard error, and has comments.
    comments = [f"# unreadable: {one_line(line)}" for line in report.unreadable_lines()]
    omissions = _about_files(report, "A patch")
    if report.hidden:
        omissions.append("A patch holds the muted changes too.")
    if report.used:
        comments.append(f"# {one_line(report.used.summary())}")
        return Output(_joined([*comments, *write_patch(statements_shown(report))]), tuple(omissions))
    if report.criteria:
        omissions.append("A patch holds every change, whatever the filter.")
    return Output(_joined([*comments, *write_patch(report.review.raw)]), tuple(omissions))


def _replacements(format_name: str, report: Report) -> Output:
    text, omissions = replacements_report(report, format_name)
    return Output(text, (*report.unreadable_lines(), *omissions))


def _about_files(report: Report, format_title: str) -> list[str]:
    """Returns what a list of edits to the whole leaves unsaid about a folder's files."""
    omissions = report.unreadable_lines()
    if summary := report.review.file_summary():
        omissions.append(f"{format_title} knows nothing of files, and leaves this out: {summary}.")
    if summary := report.imports.summary():
        omissions.append(f"{format_title} knows nothing of imports, and leaves this out: {summary}")
    return omissions


FORMATS = {
    "text": Format("Plain text", ".txt", _text, has_overview=True),
    "json": Format("JSON", ".json", _json, has_overview=True),
    "markdown": Format("Markdown release notes", ".md", _markdown, has_overview=True),
    "html": Format("HTML page", ".html", _html, has_overview=True),
    "csv": Format("CSV", ".csv", _csv),
    "kgcl": Format("KGCL", ".kgcl", _kgcl, lists_edits=True),
    "patch": Format("RDF Patch", ".rdfp", _patch, lists_edits=True),
    "sssom": Format("Replacements as SSSOM", ".tsv", partial(_replacements, "sssom"), lists_edits=True),
    "sparql": Format("Replacements as SPARQL Update", ".ru", partial(_replacements, "sparql"), lists_edits=True),
}


def format_with_extension(path: Path) -> str:
    """Returns the name of the format that a file's extension stands for."""
    for name, candidate in FORMATS.items():
        if candidate.extension == path.suffix.lower():
            return name
    extensions = ", ".join(candidate.extension for candidate in FORMATS.values())
    raise OntotrailError(f"{path.name}: end the name with one of {extensions}")
