"""Reads a table of old and new IRIs that a user supplies."""

import csv
import re
from pathlib import Path

from ..errors import ReadError
from ..model.terms import iri
from ..model.types import Iri
from ..syntax.archives import load
from ..syntax.charsets import decode
from ..syntax.rdf.reader import iri_fault

# A heading that names the column of new IRIs before that of the old ones.
_NEW_FIRST = re.compile(
    r"(?<![a-z])(?:new|to|object)(?![a-z]).*[\t,;| ].*(?<![a-z])(?:old|from|subject)(?![a-z])", re.I
)
_DELIMITERS = "\t,;|"


def read_mapping(path: Path) -> dict[tuple[Iri, Iri], bool]:
    """Reads a table as confirmed renames.

    Each row has an old IRI and a new one, in that order unless the heading has them the other way round.
    """
    mapping: dict[tuple[Iri, Iri], bool] = {}
    is_new_first = False
    for number, line in enumerate(decode(load(path), []).decode().split("\n"), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        try:
            found = _iris_in_row(line)
        except csv.Error as error:
            raise ReadError(f"the row cannot be read ({error})", number, file=str(path)) from error

        if len(found) == 2:
            if is_new_first:
                found.reverse()
            mapping[iri(found[0]), iri(found[1])] = True
        elif not found and not mapping:
            is_new_first = bool(_NEW_FIRST.search(line))
        elif found and (mapping or "://" in line):
            cause = f"a row needs two IRIs, the old and the new, and this has {len(found)}"
            raise ReadError(cause, number, file=str(path))
    if not mapping:
        raise ReadError("there is no row with an old and a new IRI", file=str(path))
    return mapping


def _iris_in_row(line: str) -> list[str]:
    """Splits a row by whichever delimiter gives the most IRIs."""
    readings = []
    for delimiter in _DELIMITERS:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        readings.append(_iris_among(cells))
    readings.append(_iris_among(line.split()))
    return max(readings, key=len)


def _iris_among(cells: list[str]) -> list[str]:
    values = [cell.strip().strip("<>") for cell in cells]
    return [value for value in values if ":" in value and not iri_fault(value)]
