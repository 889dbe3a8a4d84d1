"""Notices what a merged OBO file holds in its header's `owl-axioms`, where a reader would not look for it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from ...model.facts import subjects
from ...model.names import Names
from ...model.types import Iri, StatementText
from ...phrases import counted, listed
from ...syntax.obo.terms import is_bookkeeping
from ...syntax.read import read_quietly
from ..renumber import renamed

# It opens with a plain text, which is many times faster to search for than the start of a line.
_LINE = re.compile(rb"owl-axioms:(?<![^\n]owl-axioms:)[^\r\n]*")


def hidden_statement_notes(
    result: bytes, sides: Iterable[bytes], renames: Mapping[Iri, Iri], names: Names
) -> list[str]:
    """Returns a note if the result has statements in `owl-axioms` that no side has there."""
    lines = set(_LINE.findall(result))
    if not lines:
        return []
    old_lines: set[bytes] = set()
    for side in sides:
        old_lines.update(_LINE.findall(side))
    if lines <= old_lines:
        return []

    before = _statements_in(old_lines)
    hidden = _statements_in(lines - old_lines) - before - {renamed(statement, renames) for statement in before}
    entities = [subjects(statement)[0] for statement in hidden if not is_bookkeeping(statement)]
    if not entities:
        return []
    about = listed(sorted(set(map(names, entities))))
    return [
        f"The header's owl-axioms now holds {counted(len(entities), 'statement')} about {about} "
        "that no side had there, since no line of a stanza says the same."
    ]


def _statements_in(lines: set[bytes]) -> set[StatementText]:
    return read_quietly(b"\n".join([b"format-version: 1.2", *sorted(lines), b""]), "", None).statements
