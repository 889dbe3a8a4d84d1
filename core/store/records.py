"""What a repository holds, as plain values."""

import json
from dataclasses import dataclass, field
from datetime import UTC, datetime
from hashlib import sha256
from pathlib import Path

from ..model.names import one_line
from ..phrases import shortened

_LONGEST_CAPTION = 40

MAIN = "main"


class _Row:
    """A record that can be given to SQL as a parameter, where it stands for its row. So keys stay in this package."""

    _key: int

    def __conform__(self, _protocol: object) -> int:
        return self._key


@dataclass(frozen=True)
class Project(_Row):
    """A group of models."""

    name: str
    iri: str
    _key: int = field(repr=False)


@dataclass(frozen=True)
class Model(_Row):
    """One ontology under version control."""

    name: str
    project: str
    iri: str
    branch: str
    working_file: Path | None
    _key: int = field(repr=False)

    @property
    def full_name(self) -> str:
        """`project/name`, which no other model has."""
        return f"{self.project}/{self.name}"


@dataclass(frozen=True)
class Version(_Row):
    """One saved state of a model. `recorded` is its transaction time and `valid_from` its valid time."""

    id: str
    parents: tuple[str, ...]
    branch: str
    label: str | None
    message: str
    author: str
    provenance: str | None
    recorded: datetime
    valid_from: datetime
    file_name: str
    base: str | None
    # Whether it was saved from a folder, whose name `file_name` then is.
    is_folder: bool
    _key: int = field(repr=False)
    _model: int = field(repr=False)
    _document: int = field(repr=False)

    @property
    def iri(self) -> str:
        return f"urn:ontotrail:version:{self.id}"

    @property
    def name(self) -> str:
        """The label, or else the start of the id."""
        return self.label or self.id[:8]

    @property
    def subject(self) -> str:
        """The first line of the message."""
        return one_line(self.message.strip().partition("\n")[0].strip())

    @property
    def caption(self) -> str:
        """What to call it in a sentence: the label, or else how its message and id start."""
        if self.label or not self.subject:
            return self.name
        return f"“{shortened(self.subject, _LONGEST_CAPTION)}” ({self.name})"


Item = Project | Model | Version


def kind_of(item: Item) -> str:
    """Returns "project", "model" or "version", which is also the name of the item's table."""
    return type(item).__name__.lower()


def row_key(row: Item | int) -> int:
    """Returns the key of a record's row. A key is returned as it is."""
    return row if isinstance(row, int) else row._key


def time_text(moment: datetime) -> str:
    """Times are stored in one spelling, which sorts as text."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def now_text() -> str:
    return time_text(datetime.now(UTC))


def version_id(document: str, parents: str, author: str, message: str, recorded: str, base: str | None) -> str:
    """Covers what can never change about a version, as it is stored, and nothing that depends on the machine."""
    return sha256(json.dumps([document, parents, author, message, recorded, base]).encode()).hexdigest()[:40]
