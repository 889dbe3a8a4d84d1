"""What the SQL about services is built from."""

from __future__ import annotations

import json
from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from typing import Any

# Narrows a SELECT over submissions to the current one.
NEWEST_ONLY = "ORDER BY moment DESC, serial DESC LIMIT 1"

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)


def ticks_of(moment: datetime) -> int:
    """Returns a moment as the tables store it."""
    return (moment - _EPOCH) // _TICK


def moment_at(ticks: int) -> datetime:
    return _EPOCH + ticks * _TICK


class Parameters(dict[str, Any]):
    """The values of one SQL statement, which never become part of its text."""

    def add(self, value: object) -> str:
        """Takes a value, and returns the placeholder that stands for it."""
        name = f"p{len(self)}"
        self[name] = value
        return f":{name}"

    def among(self, column: str, values: Collection[object]) -> str:
        """Returns the condition that a column has one of some values."""
        if len(values) == 1:
            (value,) = values
            return f"{column} = {self.add(value)}"
        return f"{column} IN (SELECT value FROM json_each({self.add(json.dumps(list(values)))}))"

    def limit(self, most: int | None) -> str:
        """Returns a LIMIT clause, in which None and 0 stand for all rows."""
        return f"LIMIT {self.add(most or -1)}"
