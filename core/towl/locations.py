"""Reads the file that a slice or a script names, within what the user allows."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import NamedTuple
from urllib.parse import unquote, urljoin

from ..errors import OntotrailError
from ..files import local_path
from ..network import request
from ..progress import silent
from ..syntax.archives import load


class Reach(NamedTuple):
    """A location is relative to `home`, a folder or a URL, and stays inside `folder` unless more is allowed."""

    folder: Path
    allows_outside: bool = False
    allows_network: bool = False
    home: Path | str | None = None

    def find(self, location: str) -> Path | str:
        location = location.strip()
        if isinstance(self.home, str) or location.lower().startswith(("http://", "https://")):
            url = urljoin(self.home, location) if isinstance(self.home, str) else location
            if not self.allows_network:
                raise OntotrailError(f"the location {url} is on the network, which has not been allowed")
            return url
        # Windows reaches another machine by a path alone.
        spelled = unquote(location[5:] if location.lower().startswith("file:") else location).replace("\\", "/")
        if spelled.startswith("//") and not spelled.startswith("///") and not self.allows_network:
            raise OntotrailError(f"the location {location} is on the network, which has not been allowed")
        if "\0" in spelled or not spelled:
            raise OntotrailError(f"the location {location!r} names no file")
        path = (local_path(location) or (self.home or self.folder) / spelled).resolve()
        if not (self.allows_outside or path.is_relative_to(self.folder.resolve())):
            raise OntotrailError(f"the location {location} lies outside {self.folder}, which has not been allowed")
        return path

    def has(self, location: str) -> bool:
        found = self.find(location)
        with suppress(OSError):
            return isinstance(found, str) or found.is_file()
        return False

    def load(self, location: str) -> bytes:
        found = self.find(location)
        return request(found, silent, "GET", {}) if isinstance(found, str) else load(found)

    def beside(self, location: str) -> Reach:
        """For the locations inside that file."""
        found = self.find(location)
        return self._replace(home=found if isinstance(found, str) else found.parent)


def file_name_of(location: str) -> str:
    return PureWindowsPath(PurePosixPath(unquote(location.strip())).name).name
