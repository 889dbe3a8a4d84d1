"""Tells from the documents whether two edits to a list are apart, which statements cannot, since a set has no order."""

import logging

from ..errors import ReadError
from ..model.parts import bare
from ..model.types import StatementText
from ..syntax.read import read_quietly
from .text.encodings import plain_text
from .text.hunks import Alignment
from .text.shared_lines import shared_lines

_log = logging.getLogger(__name__)


def axioms_by_lines(base: bytes, ours: bytes, theirs: bytes, base_iri: str | None) -> set[StatementText]:
    """Returns the axioms of a line merge as git makes it, with our lines wherever git would stop."""
    alignment = Alignment(*shared_lines([plain_text(data).text for data in (base, ours, theirs)]))
    lines: list[bytes] = []
    for hunk in alignment.hunks(joins_neighbours=True):
        lines += hunk.theirs if hunk.ours == hunk.base else hunk.ours
    try:
        reading = read_quietly(b"".join(lines), "", base_iri)
    except ReadError as error:
        _log.info("The line merge cannot be read, so it settles nothing: %s", error.cause)
        return set()
    return set(map(bare, reading.statements))
