"""What reviewers leave in a repository: answers about renames, ticks and comments."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, TypeAlias

from ..model.types import Iri
from ..store.records import Model, now_text
from ..store.store import Store

# For an old and a new IRI: True confirms the rename, False rejects it, and None forgets an earlier answer.
NewAnswers: TypeAlias = Mapping[tuple[Iri, Iri], bool | None]


class Comment(NamedTuple):
    """A reviewer's remark on an entity."""

    id: str
    entity: Iri
    # The version that was under review, or None for the working file.
    version: str | None
    author: str
    at: datetime
    text: str


@dataclass(frozen=True)
class Notes:
    """All that reviewers have left on one model."""

    answers: dict[tuple[Iri, Iri], bool] = field(default_factory=dict)
    # Who ticked each fingerprint.
    reviewers: dict[str, str] = field(default_factory=dict)
    comments: dict[Iri, list[Comment]] = field(default_factory=dict)


def load_notes(store: Store, model: Model) -> Notes:
    sql = "SELECT fingerprint, reviewer FROM tick WHERE model = ? AND reviewer IS NOT NULL"
    reviewers: dict[str, str] = dict(store.database.rows(sql, model))
    return Notes(answers=rename_answers(store, model), reviewers=reviewers, comments=_comments(store, model))


def rename_answers(store: Store, model: Model) -> dict[tuple[Iri, Iri], bool]:
    """Returns, for each old and new IRI that a user was asked about, whether the rename was confirmed."""
    sql = "SELECT old, new, confirmed FROM rename_answer WHERE model = ? AND confirmed IS NOT NULL"
    return {(old, new): bool(confirmed) for old, new, confirmed in store.database.rows(sql, model)}


def answer_renames(store: Store, model: Model, answers: NewAnswers) -> None:
    """Remembers answers. A forgotten one keeps its row and time, so that the newest answer wins between copies."""
    if not answers:
        return
    sql = "INSERT OR REPLACE INTO rename_answer VALUES (?, ?, ?, ?, ?)"
    with store.database.writing():
        for (old, new), answer in answers.items():
            store.database.run(sql, model, old, new, answer, now_text())


def _comments(store: Store, model: Model) -> dict[Iri, list[Comment]]:
    sql = "SELECT uuid, entity, version, author, at, text FROM comment WHERE model = ? AND NOT removed ORDER BY at"
    comments: dict[Iri, list[Comment]] = {}
    for uuid, entity, version, author, at, text in store.database.rows(sql, model):
        written = datetime.fromisoformat(at)
        comment = Comment(id=uuid, entity=entity, version=version, author=author, at=written, text=text)
        comments.setdefault(entity, []).append(comment)
    return comments
