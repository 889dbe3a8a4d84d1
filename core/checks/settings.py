"""The table `[checks]` of a project's settings: the levels of the checks, and its own queries."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any, NamedTuple

from ..errors import OntotrailError, ReadError
from ..modules.settings import SettingsFile
from .faults import CHECKS, Level

_OFF = "off"
_QUERY_KEYS = ("query", "file", "level", "message", "seconds")
_SECONDS = 300
_NAME = re.compile(r"[\w-]{1,60}")


class OwnCheck(NamedTuple):
    """A SELECT query, each of whose answers is a fault."""

    name: str
    query: str
    level: Level
    message: str
    # How long it may take on each side.
    seconds: float = _SECONDS


@dataclass(frozen=True)
class CheckRules:
    """What one settings file says. A level of None switches a check off."""

    levels: Mapping[str, Level | None] = field(default_factory=dict)
    queries: Sequence[OwnCheck] = ()

    def level(self, check: str) -> Level | None:
        return self.levels.get(check, CHECKS[check].level)


def read_check_rules(settings: SettingsFile | None, read_file: Callable[[str], bytes]) -> CheckRules:
    """Raises ReadError for any entry that would do nothing, since a gate may depend on it."""
    if settings is None:
        return CheckRules()
    table = dict(settings.table("checks"))
    try:
        queries = table.pop("queries", {})
        if not isinstance(queries, dict):
            raise ReadError("each of a project's own checks is a table, which starts with [checks.queries.NAME]")
        levels = {_built_in(name): _level(name, value) for name, value in table.items()}
        own = [_own_check(name, entry, read_file) for name, entry in sorted(queries.items())]
    except ReadError as error:
        raise error.in_file(settings.name) from None
    return CheckRules(levels, [check for check in own if check])


def _built_in(name: str) -> str:
    if name in CHECKS:
        return name
    close = get_close_matches(name, CHECKS, 1)
    hint = f"did you mean `{close[0]}`?" if close else f"the checks are {', '.join(CHECKS)}"
    raise ReadError(f"in [checks], `{name}` is no check; {hint}")


def _level(name: str, value: object) -> Level | None:
    # ROBOT's profiles have them in capitals.
    word = str(value).lower()
    if word == _OFF:
        return None
    if word not in list(Level):
        raise ReadError(f'in [checks], `{name}` must be "error", "warn", "info" or "off", and is {value!r}')
    return Level(word)


def _own_check(name: str, entry: Any, read_file: Callable[[str], bytes]) -> OwnCheck | None:
    place = f"[checks.queries.{name}]"
    if name in CHECKS or not _NAME.fullmatch(name):
        raise ReadError(f"{place} needs a name of letters, digits, - and _ that no built-in check has")
    if not isinstance(entry, dict) or ("query" in entry) == ("file" in entry):
        raise ReadError(f"{place} must be a table with either `query` or `file`")
    for key, value in entry.items():
        if key not in _QUERY_KEYS:
            raise ReadError(f"`{key}` is no part of {place}, which has {', '.join(_QUERY_KEYS)}")
        if key != "seconds" and not isinstance(value, str):
            raise ReadError(f"in {place}, `{key}` must be a text in quotes")
    seconds = entry.get("seconds", _SECONDS)
    if type(seconds) not in (int, float) or not seconds > 0:
        raise ReadError(f"in {place}, `seconds` must be a number above 0")
    level = _level(name, entry.get("level", Level.ERROR))
    if level is None:
        return None
    try:
        query = entry["query"] if "query" in entry else read_file(entry["file"]).decode("utf-8-sig")
    except (OSError, ValueError, OntotrailError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise ReadError(f"in {place}, {entry['file']} cannot be read: {cause}") from None
    # git may give a working file other line ends than its commit has.
    query = query.replace("\r\n", "\n")
    return OwnCheck(name, query, level, entry.get("message", f"fails the check {name}"), seconds)
