"""The verb behind git's diff driver."""

import difflib
import logging
from pathlib import Path

from ..errors import ReadError
from ..syntax.archives import load
from .compare import compare_documents
from .report import render_report

_log = logging.getLogger(__name__)


def describe_change(old: Path | None, new: Path | None, name: str) -> str:
    """Describes how a file changed between two revisions, by lines if it is no ontology. None stands for no file."""
    old_data = _content(old)
    new_data = _content(new)
    try:
        report = compare_documents(old_data, new_data, name)
    except ReadError as error:
        _log.info("comparing %s by lines: %s", name, error.cause)
        old_lines = old_data.decode(errors="replace").splitlines()
        new_lines = new_data.decode(errors="replace").splitlines()
        return "\n".join([str(error), *difflib.unified_diff(old_lines, new_lines, "old", "new", lineterm="")])
    return render_report(report, "text").text


def _content(path: Path | None) -> bytes:
    if path is None:
        return b""
    return load(path)
