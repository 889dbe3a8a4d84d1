"""What reviewers leave in a repository: answers about renames, ticks and comments."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple
from uuid import uuid4

from ..errors import NotFoundError, OntotrailError
from ..store.operations import Edit
from ..store.records import Model, now_text
from ..store.store import Store


class Comment(NamedTuple):
    id: str
    entity: str
    # The version that was under review, or None for the working file.
    version: str | None
    author: str
    at: datetime
    text: str


@dataclass(frozen=True)
class Notes:
    answers: dict[tuple[str, str], bool] = field(default_factory=dict)
    # Who ticked each fingerprint.
    reviewers: dict[str, str] = field(default_factory=dict)
    comments: dict[str, list[Comment]] = field(default_factory=dict)


def rename_answers(store: Store, model: Model | int) -> dict[tuple[str, str], bool]:
    sql = "SELECT old, new, confirmed FROM rename_answer WHERE model = ? AND confirmed IS NOT NULL"
    return {(old, new): bool(confirmed) for old, new, confirmed in store.database.rows(sql, model)}


def load_notes(store: Store, model: Model | int) -> Notes:
    rows = store.database.rows
    ticks = rows("SELECT fingerprint, reviewer FROM tick WHERE model = ? AND reviewer IS NOT NULL", model)
    notes = Notes(rename_answers(store, model), dict(ticks))
    sql = "SELECT uuid, entity, version, author, at, text FROM comment WHERE model = ? AND NOT removed ORDER BY at"
    for uuid, entity, version, author, at, text in rows(sql, model):
        notes.comments.setdefault(entity, []).append(
            Comment(uuid, entity, version, author, datetime.fromisoformat(at), text)
        )
    return notes


def answer_renames(store: Store, model: Model | int, answers: Mapping[tuple[str, str], bool | None]) -> None:
    """None forgets an answer. The row stays, with its time, so that the newest answer wins between copies."""
    with store.database.writing() if answers else nullcontext():
        for (old, new), answer in answers.items():
            store.database.run(
                "INSERT OR REPLACE INTO rename_answer VALUES (?, ?, ?, ?, ?)", model, old, new, answer, now_text()
            )


def set_ticks(store: Store, model: Model | int, fingerprints: Iterable[str], reviewer: str | None) -> None:
    """None takes the ticks off."""
    with store.database.writing():
        for fingerprint in fingerprints:
            store.database.run(
                "INSERT OR REPLACE INTO tick VALUES (?, ?, ?, ?)", model, fingerprint, reviewer, now_text()
            )


def add_comment(store: Store, model: Model | int, entity: str, version: str | None, author: str, text: str) -> None:
    if not text.strip():
        raise OntotrailError("the comment is empty")
    columns = {
        "entity": entity,
        "version": version,
        "author": author,
        "text": text.strip().encode(errors="replace").decode(),
    }
    store.database.insert("comment", uuid=uuid4().hex, model=model, at=now_text(), **columns)


def remove_comment(store: Store, id_: str) -> None:
    key = store.database.value("SELECT key FROM comment WHERE uuid = ?", id_)
    if key is None:
        raise NotFoundError(f"there is no comment {id_}")
    store.operations.apply("Remove a comment", Edit("comment", key, "removed", 1))
