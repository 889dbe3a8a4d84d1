"""Reads the file that a slice or a script names, within what the user allows, and names new slices."""

from __future__ import annotations

import re
from collections.abc import Container
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import NamedTuple
from urllib.parse import unquote, urljoin

from ..errors import OntotrailError
from ..files import local_path
from ..network import request
from ..progress import silent
from ..syntax.archives import load
from ..syntax.registry import EXTENSIONS


class AllowedLocations(NamedTuple):
    """Where locations may lead: into `folder` alone, unless more is allowed."""

    folder: Path
    allows_outside: bool = False
    allows_network: bool = False
    # The folder or URL that a location is relative to, if that is not `folder`.
    home: Path | str | None = None

    def find(self, location: str) -> Path | str:
        """Returns the file or the URL that a location names, or raises an error if it is not allowed."""
        location = location.strip()
        if isinstance(self.home, str):
            url = urljoin(self.home, location)
            self._require_network(url)
            return url
        if location.lower().startswith(("http://", "https://")):
            self._require_network(location)
            return location

        spelled = unquote(re.sub("(?i)^file:", "", location)).replace("\\", "/")
        # Windows reaches another machine by a path alone.
        if spelled.startswith("//") and not spelled.startswith("///"):
            self._require_network(location)
        if "\0" in spelled or not spelled:
            raise OntotrailError(f"the location {location!r} names no file")
        path = (local_path(location) or (self.home or self.folder) / spelled).resolve()
        if not self.allows_outside and not path.is_relative_to(self.folder.resolve()):
            raise OntotrailError(f"the location {location} lies outside {self.folder}, which has not been allowed")
        return path

    def _require_network(self, location: str) -> None:
        if not self.allows_network:
            raise OntotrailError(f"the location {location} is on the network, which has not been allowed")

    def has(self, location: str) -> bool:
        """Tells whether the file is there. A URL is taken to be."""
        found = self.find(location)
        try:
            return isinstance(found, str) or found.is_file()
        except OSError:
            return False

    def load(self, location: str) -> bytes:
        found = self.find(location)
        if isinstance(found, str):
            return request(found, silent, "GET", {})
        return load(found)

    def beside(self, location: str) -> AllowedLocations:
        """Returns the reach for the locations that are written inside that file."""
        found = self.find(location)
        if isinstance(found, str):
            return self._replace(home=found)
        return self._replace(home=found.parent)


def file_name_of(location: str) -> str:
    """Returns the last part of a location, whichever slash divides it."""
    return PureWindowsPath(PurePosixPath(unquote(location.strip())).name).name


def stem_of(name: str) -> str:
    """Drops the extension of an ontology file from a name. Any other ending stays."""
    suffix = PurePosixPath(name).suffix
    if suffix.lower() in EXTENSIONS:
        return name.removesuffix(suffix)
    return name


def without_number(stem: str) -> str:
    """Turns Persons_V2 into Persons."""
    return re.sub(r"_V\d+$", "", stem)


def next_location(last: str, taken: Container[str]) -> str:
    """Returns the first numbered name that is free: after Persons_V2.rdf comes Persons_V3.rdf."""
    path = PurePosixPath(last)
    number = 1
    while (name := f"{without_number(path.stem)}_V{number}{path.suffix}") in taken:
        number += 1
    return name


def claim_location(name: str, taken: set[str]) -> str:
    """Returns the name, numbered if it is taken, and adds the result to `taken`."""
    if name in taken:
        name = next_location(name, taken)
    taken.add(name)
    return name
