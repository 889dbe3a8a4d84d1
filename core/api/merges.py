"""What a merge gives a program."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..errors import NotFoundError, OntotrailError
from ..merge.conflicts import Choice, Take
from ..merge.files import FileMerge
from ..merge.three_way import Choices, Merge
from ..model.terms import iri_value
from ..store.records import Version

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Conflict:
    """`kind` is both-changed, removed-but-used, id-clash or cycle. `entity` is an IRI."""

    id: str
    kind: str
    entity: str
    summary: str


@dataclass(frozen=True)
class Merged:
    """`version` is the branch's newest once no conflict is open. A merge of files gives `document` instead."""

    conflicts: tuple[Conflict, ...]
    version: Version | None = None
    document: bytes | None = None
    keeps_layout: bool = True


def open_conflicts(merge: Merge, choices: Choices) -> tuple[Conflict, ...]:
    return tuple(Conflict(c.id, c.kind.value, iri_value(c.entity), c.summary) for c in merge.unsettled(choices))


def checked_choices(merge: Merge, given: Mapping[str, str] | None, made: Choices) -> dict[str, Choice]:
    choices, ids = dict(made), {conflict.id for conflict in merge.conflicts}
    for id_, word in (given or {}).items():
        name, _, text = word.partition("=")
        if id_ not in ids:
            raise NotFoundError(f"no conflict here has the id {id_}")
        if name not in list(Take):
            raise OntotrailError(f"{name!r} is no choice; take {', '.join(Take)}")
        choices[id_] = Choice(Take(name), text)
    if given:
        merge.result(choices)
    return choices


def merge_files(base: StrPath, ours: StrPath, theirs: StrPath, *, choices: Mapping[str, str] | None = None) -> Merged:
    """Merges three ways. `choices` maps a conflict's id to ours, theirs, both, edit=TURTLE and so on."""
    files = FileMerge((Path(base), Path(ours), Path(theirs)))
    made = checked_choices(files.merge, choices, {})
    return Merged(open_conflicts(files.merge, made), None, *files.document(made))
