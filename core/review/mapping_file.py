"""Reads a table of old and new IRIs that a user supplies."""

import csv
import re
from collections.abc import Callable
from pathlib import Path

from ..errors import ReadError
from ..model.types import Iri
from ..references.identifiers import IDENTIFIER, Identifiers
from ..syntax.charsets import text_of_file
from ..syntax.rdf.reader import iri_fault

# The words of a heading that tell the column of new IRIs from that of the old ones.
_SIDE = re.compile(r"(?<![a-z])(?:(?P<new>new|to|object)|(?P<old>old|from|subject))(?![a-z])", re.I)
_NUMBERED_ID = re.compile(r"[A-Z]+[:_]\d")
_DELIMITERS = "\t,;|"
_SSSOM_COLUMNS = {"subject_id", "predicate_id", "object_id"}
_SSSOM_PREFIX = re.compile(r"""#\s+["']?([\w.-]+)["']?:\s+["']?([^\s"']+)["']?\s*""")
# A mapping with any other predicate, such as a close match, is no replacement.
_SSSOM_REPLACING = {"IAO:0100001", "dcterms:isReplacedBy", "skos:exactMatch", "owl:sameAs"}
_SSSOM_REPLACING |= {"owl:equivalentClass", "owl:equivalentProperty"}


def read_mapping(
    path: Path, identifiers: Identifiers | None = None, is_known: Callable[[Iri], object] = bool
) -> dict[tuple[Iri, Iri], bool]:
    """Reads a table as confirmed renames. It may be SSSOM.

    Each row has an old IRI or id and a new one, in that order unless the heading has them the other way round.
    `identifiers` know the ontology's prefixes, and `is_known` decides where an id can be read in two ways.
    """
    lines = text_of_file(path).split("\n")
    identifiers = identifiers or Identifiers()
    try:
        if _is_sssom(lines):
            prefixes = {match[1]: match[2] for line in lines if (match := _SSSOM_PREFIX.fullmatch(line))}
            identifiers = identifiers.after(prefixes)
            pairs = _sssom_pairs(lines)
        else:
            pairs = _plain_pairs(lines)
    except ReadError as error:
        raise error.in_file(str(path)) from error
    if not pairs:
        raise ReadError("there is no row with an old and a new IRI", file=str(path))
    return {(identifiers.meaning(old, is_known), identifiers.meaning(new, is_known)): True for old, new in pairs}


def _rows(lines: list[str]) -> list[tuple[int, str]]:
    """Returns the lines that are neither empty nor comments, with their numbers. A spreadsheet may quote a comment."""
    numbered = enumerate(lines, 1)
    return [(number, line) for number, line in numbered if line.strip() and not line.lstrip(' \t"').startswith("#")]


def _cells(line: str, delimiter: str, number: int) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error as error:
        raise ReadError(f"the row cannot be read ({error})", number) from error


def _is_sssom(lines: list[str]) -> bool:
    return any(_SSSOM_COLUMNS.issubset(re.findall(r"\w+", line)) for _, line in _rows(lines)[:1])


def _sssom_pairs(lines: list[str]) -> list[tuple[str, str]]:
    (first, heading), *rows = _rows(lines)
    delimiter = max(_DELIMITERS, key=heading.count)
    columns = _cells(heading, delimiter, first)
    pairs = []
    for number, line in rows:
        row = dict(zip(columns, _cells(line, delimiter, number), strict=False))
        if row.get("predicate_id") not in _SSSOM_REPLACING or row.get("predicate_modifier"):
            continue
        if not row.get("subject_id") or not row.get("object_id"):
            raise ReadError("a row needs a subject_id and an object_id", number)
        if row["object_id"] != "sssom:NoTermFound":
            pairs.append((row["subject_id"], row["object_id"]))
    return pairs


def _plain_pairs(lines: list[str]) -> list[tuple[str, str]]:
    pairs: list[tuple[str, str]] = []
    is_new_first = False
    for number, line in _rows(lines):
        found = _iris_in_row(line, number)
        if len(found) == 2:
            if is_new_first:
                found.reverse()
            pairs.append((found[0], found[1]))
        elif not found and not pairs:
            sides = [match.lastgroup for match in _SIDE.finditer(line)]
            is_new_first = "old" in sides and sides[0] == "new"
        elif found and (pairs or "://" in line or _NUMBERED_ID.match(found[0])):
            raise ReadError(f"a row needs two IRIs, the old and the new, and this has {len(found)}", number)
    return pairs


def _iris_in_row(line: str, number: int) -> list[str]:
    """Splits a row by tabs if that gives two IRIs, since a label may hold more, or else by what gives the most."""
    readings = [_iris_among(_cells(line, delimiter, number)) for delimiter in _DELIMITERS]
    if len(readings[0]) == 2:
        return readings[0]
    readings.append(_iris_among(line.split()))
    return max(readings, key=len)


def _iris_among(cells: list[str]) -> list[str]:
    values = [cell.strip("<>") for cell in cells]
    found = [value for value in values if ":" in value and (not iri_fault(value) or _is_short_id(value))]
    if len(found) >= 2:
        return found
    return [value for value in values if value in found or _is_short_id(value)]


def _is_short_id(value: str) -> bool:
    return re.fullmatch(r"[\w.:-]+", value) is not None and IDENTIFIER.fullmatch(value) is not None
