"""A query, with all that decides its answers."""

from __future__ import annotations

from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from ..errors import QueryError
from ..store.records import Model, Version
from ..temporal.intervals import Axis


class Language(StrEnum):
    """Each but SPARQL has an entry in `hooks.QUERY_LANGUAGES`."""

    SPARQL = "sparql"
    RULES = "rules"
    SWSQL = "swsql"


def language_named(name: str) -> Language:
    if name not in list(Language):
        raise QueryError(f"there is no language {name!r}; choose from {', '.join(Language)}")
    return Language(name)


class Question(NamedTuple):
    """The text of a query, the versions that it is about, and what it is allowed to do."""

    text: str
    model: Model
    language: Language = Language.SPARQL
    # A version or the working file. None is the newest version. For a rule, it ends the line that is asked about.
    at: Version | Path | None = None
    # With this, the answers that came and went since.
    since: Version | None = None
    # Whether to ask every version, or with `at` that one and its ancestors.
    is_across: bool = False
    axis: Axis = Axis.VALID
    allows_network: bool = False
    most_rows: int | None = None
    # For a language that has data beside the ontology: the time of that data, and whether the query may add to it.
    moment: datetime | None = None
    allows_writes: bool = False
