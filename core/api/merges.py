"""What a merge gives a program."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..merge.choices import choice_named, chosen
from ..merge.conflicts import Choice
from ..merge.files import FileMerge
from ..merge.three_way import Choices, Merge
from ..model.terms import iri_value
from ..reasoning.reasoner import Reasoner
from ..store.records import Version

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Conflict:
    """`kind` is both-changed, removed-but-used, id-clash, cycle, locked or incoherent. `entity` is an IRI."""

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
    return chosen(merge, [(id_, choice_named(word)) for id_, word in (given or {}).items()], made)


def merge_files(
    base: StrPath, ours: StrPath, theirs: StrPath, *, choices: Mapping[str, str] | None = None, check: bool = False
) -> Merged:
    """Merges three ways. `choices` maps a conflict's id to ours, theirs, both, edit=TURTLE and so on."""
    with Reasoner() as reasoner:
        files = FileMerge((Path(base), Path(ours), Path(theirs)), reasoner=reasoner if check else None)
        made = checked_choices(files.merge, choices, {})
    return Merged(open_conflicts(files.merge, made), None, *files.document(made))
