"""Reads a table of old and new IRIs that a user supplies."""

import csv
import re
from pathlib import Path

from ..errors import ReadError
from ..model.terms import iri
from ..syntax.archives import load
from ..syntax.charsets import decode
from ..syntax.rdf.reader import iri_fault

_NEW_FIRST = re.compile(
    r"(?<![a-z])(?:new|to|object)(?![a-z]).*[\t,;| ].*(?<![a-z])(?:old|from|subject)(?![a-z])", re.I
)
_DELIMITERS = "\t,;|"


def _iris_in(line: str) -> list[str]:
    splits = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) for delimiter in _DELIMITERS]
    rows = ([cell.strip().strip("<>") for cell in cells] for cells in (*splits, line.split()))
    return max(([cell for cell in row if ":" in cell and not iri_fault(cell)] for row in rows), key=len)


def read_mapping(path: Path) -> dict[tuple[str, str], bool]:
    """Each row has an old IRI and a new one, in that order unless the heading has them the other way round."""
    mapping: dict[tuple[str, str], bool] = {}
    is_reversed = False
    for number, line in enumerate(decode(load(path), []).decode().split("\n"), 1):
        try:
            found = [] if line.lstrip().startswith("#") else _iris_in(line)
        except csv.Error as error:
            raise ReadError(f"the row cannot be read ({error})", number, file=str(path)) from error
        if not mapping and not found and line.strip() and not line.lstrip().startswith("#"):
            is_reversed = bool(_NEW_FIRST.search(line))
        elif len(found) == 2:
            mapping[iri(found[is_reversed]), iri(found[not is_reversed])] = True
        elif found and (mapping or "://" in line):
            raise ReadError(
                f"a row needs two IRIs, the old and the new, and this has {len(found)}", number, file=str(path)
            )
    if not mapping:
        raise ReadError("there is no row with an old and a new IRI", file=str(path))
    return mapping
