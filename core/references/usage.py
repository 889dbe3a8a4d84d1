"""Which names a file uses, and where. It does not depend on any release, so one reading serves every comparison."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from ..model.names import one_line
from ..phrases import listed

# Of one term. Its other uses are only counted.
MOST_PLACES = 20
REMEMBERED_CELLS = 50_000


class Place(NamedTuple):
    file: str
    line: int
    # The heading or the number of a table's column.
    column: str = ""


@dataclass(slots=True)
class Uses:
    """How often one term is named, the first places, and in an ontology the terms that are built on it."""

    count: int = 0
    places: list[Place] = field(default_factory=list)
    users: list[str] = field(default_factory=list)

    def add(self, file: str, line: int, column: str = "") -> None:
        self.count += 1
        if len(self.places) < MOST_PLACES:
            self.places.append(Place(file, line, column))

    def joined(self, other: Uses) -> Uses:
        places = sorted(self.places + other.places)[:MOST_PLACES]
        return Uses(self.count + other.count, places, self.users + other.users)

    def as_json(self) -> dict[str, Any]:
        places = [{"file": file, "line": line, "column": column or None} for file, line, column in self.places]
        return {"count": self.count, "places": places, "users": self.users}

    def where(self) -> str:
        """Returns words such as "herd.csv, lines 2, 7, 9 (column term), and 40 more places"."""
        if not self.places:
            return "a place that has no name of its own for it"
        shown = self.places if self.count <= 4 else self.places[:3]
        by_file = defaultdict(list)
        for place in shown:
            by_file[place.file].append(place)
        text = "; ".join(_lines_in(file, places) for file, places in by_file.items())
        if self.count > len(shown):
            text += f", and {self.count - len(shown):,} more places"
        if self.users:
            text += f", by {listed(self.users)}"
        return one_line(text.encode(errors="replace").decode())


def _lines_in(file: str, places: list[Place]) -> str:
    lines = [str(line) for line in dict.fromkeys(place.line for place in places)]
    text = f"{file}, {'lines' if len(lines) > 1 else 'line'} {', '.join(lines)}"
    if columns := [column for column in dict.fromkeys(place.column for place in places) if column]:
        text += f" ({'columns' if len(columns) > 1 else 'column'} {', '.join(columns)})"
    return text


@dataclass(eq=False)
class Usage:
    """The uses in a file or folder. A document's names are IRIs in angle brackets, and a table's are as it has them."""

    title: str
    by_name: dict[str, Uses] = field(default_factory=partial(defaultdict, Uses))
    # What the user said that a table's prefixes stand for.
    prefixes: Mapping[str, str] = field(default_factory=dict)
    # The words in a table's running text that look like identifiers.
    in_text: dict[str, Uses] = field(default_factory=partial(defaultdict, Uses))
    # What may have been misread, in sentences.
    doubts: list[str] = field(default_factory=list)
