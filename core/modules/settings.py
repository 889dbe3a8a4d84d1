"""Reads `ontotrail.toml`, in which a project says which of its files are the ontology."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import ReadError
from ..lazy import lazy
from ..syntax.charsets import decode
from ..syntax.reading import Problem

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

SETTINGS_FILE = "ontotrail.toml"
LISTS = ("include", "exclude", "context")
_TABLES = ("grades", "checks")
# What is easily put at the top, without the table that it belongs to.
_PARTS = {"grades": ("kinds", "properties", "shape-warnings")}
_PLACE = re.compile(r" \(at line (\d+), column (\d+)\)$")


@dataclass(frozen=True)
class Selection:
    """Three lists of patterns, spelt as in `.gitignore`. An empty `include` takes every ontology file."""

    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    context: Sequence[str] = ()

    def is_context(self, path: str) -> bool:
        return self._matches("context", path)

    def is_included(self, path: str) -> bool:
        return not self.include or self._matches("include", path)

    def is_excluded(self, path: str) -> bool:
        return self._matches("exclude", path)

    def names_exactly(self, path: str) -> bool:
        """Tells whether a file is listed by its very path, and not through a wildcard."""
        return any(pattern.lstrip("/") == path for pattern in (*self.include, *self.context))

    def text(self) -> str:
        """Returns the lists as the lines of a settings file."""
        lines = []
        for name in LISTS:
            if patterns := getattr(self, name):
                lines.append(f"{name} = [\n")
                lines += [f"    {json.dumps(pattern, ensure_ascii=False)},\n" for pattern in patterns]
                lines.append("]\n")
        return "".join(lines)

    def _matches(self, name: str, path: str) -> bool:
        return bool(getattr(self, name)) and self._matchers[name].match_file(path)

    @lazy
    def _matchers(self) -> dict[str, GitIgnoreSpec]:
        # Most runs meet no settings, and start sooner without this import.
        from pathspec import GitIgnoreSpec

        matchers = {}
        for name in LISTS:
            patterns = [re.sub(r"^\./", "/", pattern) for pattern in getattr(self, name)]
            try:
                matchers[name] = GitIgnoreSpec.from_lines(patterns)
            except ValueError as error:
                raise ReadError(f"`{name}` holds an illegal pattern: {error}", file=SETTINGS_FILE) from error
        return matchers


def read_settings(data: bytes, name: str = SETTINGS_FILE) -> dict[str, Any]:
    """Returns all that a settings file says. `name` is for error messages."""
    import tomllib

    doubts: list[Problem] = []
    try:
        text = decode(data, doubts).decode()
        if doubts:
            # A pattern that was read in the wrong code page would silently leave files out.
            raise ReadError("this is not UTF-8; save the file in that encoding", doubts[0].line)
        return tomllib.loads(text)
    except ReadError as error:
        raise error.in_file(name) from None
    except tomllib.TOMLDecodeError as error:
        if place := _PLACE.search(str(error)):
            raise ReadError(_PLACE.sub("", str(error)), int(place[1]), int(place[2]), name) from None
        raise ReadError(str(error), file=name) from None


class SettingsFile(NamedTuple):
    # For messages.
    name: str
    data: bytes

    @property
    def short_name(self) -> str:
        return PurePath(self.name).name

    def table(self, name: str) -> dict[str, Any]:
        """Returns the table of one feature, which checks its entries itself. It is empty if the file has none."""
        settings = read_settings(self.data, self.name)
        _refuse_misspelling(name, settings, self.name)
        table = settings.get(name, {})
        if not isinstance(table, dict):
            raise ReadError(f"`{name}` must be a table, which starts with the line [{name}]", file=self.name)
        return table

    def remarks(self) -> list[str]:
        """Names the tables that nothing reads."""
        settings = read_settings(self.data, self.name)
        unknown = [key for key, value in settings.items() if isinstance(value, dict) and key not in _TABLES]
        return [f"{self.short_name}: [{key}] is no table of the settings, and does nothing" for key in unknown]


def _refuse_misspelling(table: str, settings: dict[str, Any], file: str) -> None:
    """A gate may depend on the table. One with quite another name is let be, since a later release may know it."""
    from difflib import get_close_matches

    for key in settings:
        if key not in _TABLES and get_close_matches(key.lower(), [table], cutoff=0.6):
            raise ReadError(f"[{key}] is no table of the settings; did you mean [{table}]?", file=file)
        if key in _PARTS.get(table, ()):
            raise ReadError(f"`{key}` does nothing here; it belongs to [{table}]", file=file)


def read_selection(data: bytes, name: str = SETTINGS_FILE) -> Selection:
    """Returns the lists of a settings file. Its tables belong to other features."""
    if not data:
        return Selection()
    settings = read_settings(data, name)
    for key, value in settings.items():
        if key in LISTS:
            if not isinstance(value, list) or not all(isinstance(pattern, str) for pattern in value):
                raise ReadError(f'`{key}` must be a list of patterns, such as ["src/**"]', file=name)
        elif not isinstance(value, dict):
            raise ReadError(f"`{key}` is no setting; the lists are include, exclude and context", file=name)
    return Selection(*(tuple(settings.get(key, ())) for key in LISTS))
