"""The verbs of a reviewer: ticking changes off, commenting on them, and confirming or rejecting renames."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from ..errors import NotFoundError, OntotrailError
from ..history.author import default_author
from ..model.terms import iri
from ..model.types import Iri
from ..references.identifiers import Identifiers
from ..reports.content import Report
from ..review import notes
from ..review.changes import Change
from ..review.mapping_file import read_mapping
from ..review.notes import Comment, NewAnswers, Notes
from ..review.ticks import Ticked, TickEdit
from ..store.operations import Edit
from ..store.records import Model, Version, now_text
from .compare import compare
from .source import Source
from .states import OntologyState, state_of_version

__all__ = [
    "Comment",
    "NewAnswers",
    "Notes",
    "ReviewedEntity",
    "add_comment",
    "answer_renames",
    "edit_ticks",
    "notes_of",
    "read_mapping",
    "read_renames",
    "remove_comment",
    "review_versions",
    "set_ticks",
]

_ID = re.compile("#?b?[0-9a-f]{10}")


class ReviewedEntity(NamedTuple):
    """How far the review of one changed entity has come."""

    name: str
    is_ticked: bool
    comments: Sequence[Comment]


def notes_of(source: Source, model: Model) -> Notes:
    """Loads a model's rename answers, ticks and comments."""
    return notes.load_notes(source.store, model)


def answer_renames(source: Source, model: Model, answers: NewAnswers) -> dict[tuple[Iri, Iri], bool]:
    """Confirms, rejects or forgets renames, and returns all the answers that the model now remembers."""
    notes.answer_renames(source.store, model, answers)
    return notes.rename_answers(source.store, model)


def set_ticks(source: Source, model: Model, fingerprints: Iterable[str], *, is_ticked: bool, author: str = "") -> None:
    """Marks changed entities as reviewed, or takes the mark off. `Review.fingerprint` names them."""
    reviewer = None
    if is_ticked:
        reviewer = author or default_author()
    database = source.store.database
    with database.writing():
        for fingerprint in fingerprints:
            database.run("INSERT OR REPLACE INTO tick VALUES (?, ?, ?, ?)", model, fingerprint, reviewer, now_text())


def edit_ticks(source: Source, model: Model, edit: TickEdit, author: str = "") -> None:
    """Stores what `Ticked` worked out for some changes, all or nothing."""
    author = author or default_author()
    with source.store.database.writing():
        set_ticks(source, model, edit.off, is_ticked=False)
        set_ticks(source, model, edit.on, is_ticked=True, author=author)


def add_comment(
    source: Source, model: Model, entity: Iri, version: Version | None, text: str, author: str = ""
) -> None:
    """Comments on an entity as it is in a version, or with no version as it is in the working file."""
    text = text.strip()
    if not text:
        raise OntotrailError("the comment is empty")
    source.store.database.insert(
        "comment",
        uuid=uuid4().hex,
        model=model,
        at=now_text(),
        entity=entity,
        version=version.id if version else None,
        author=author or default_author(),
        # A command line can pass bytes that are no text, which SQLite would refuse.
        text=text.encode(errors="replace").decode(),
    )


def remove_comment(source: Source, comment_id: str) -> None:
    """Hides a comment, in a way that can be undone."""
    store = source.store
    row = store.database.value("SELECT key FROM comment WHERE uuid = ?", comment_id)
    if row is None:
        raise NotFoundError(f"there is no comment {comment_id}")
    store.operations.apply("Remove a comment", Edit("comment", row, "removed", 1))


def review_versions(
    source: Source,
    old: Version,
    new: Version,
    *,
    tick: Iterable[str] = (),
    untick: Iterable[str] = (),
    comments: Iterable[tuple[str, str]] = (),
    remove_comments: Iterable[str] = (),
    author: str = "",
) -> list[ReviewedEntity]:
    """Ticks and comments on changed entities by name, all or nothing, and returns the state of every changed entity."""
    model = source.model_of(new)
    author = author or default_author()
    report = compare(state_of_version(source, old), state_of_version(source, new))
    review = report.review

    with source.store.database.writing():
        for names, is_ticked in ((tick, True), (untick, False)):
            ticked = Ticked(review, notes_of(source, model).reviewers)
            edit_ticks(source, model, ticked.setting(_changes_called(report, names), is_ticked=is_ticked), author)
        for name, text in comments:
            add_comment(source, model, _changed_entity(report, name), new, text, author)
        for comment_id in remove_comments:
            remove_comment(source, comment_id)

    current = notes_of(source, model)
    entities = []
    for entity in review.entities:
        is_ticked = Ticked(review, current.reviewers).has_entity(entity)
        entities.append(ReviewedEntity(review.name(entity), is_ticked, current.comments.get(entity, ())))
    return entities


def _changes_called(report: Report, names: Iterable[str]) -> list[Change]:
    """A name is that of an entity, or the id of a change or a bulk edit."""
    changes = []
    for name in names:
        try:
            changes += report.review.changes(_changed_entity(report, name))
        except NotFoundError:
            if not _ID.fullmatch(name):
                raise
            changes += report.review.with_ids([name])
    return changes


def _changed_entity(report: Report, name: str) -> Iri:
    """Finds a changed entity by a name that it has on either side."""
    review = report.review
    if iri(name) in review:
        return iri(name)
    entity = review.entity_called(name)
    if entity not in review:
        old_title, new_title = report.titles
        raise OntotrailError(f"{name} did not change between {old_title} and {new_title}")
    return entity


def read_renames(path: Path, old: OntologyState, new: OntologyState) -> dict[tuple[Iri, Iri], bool]:
    """Reads a table of renames whose ids may have the prefixes of either side."""
    identifiers = Identifiers(new.ontology.prefixes, old.ontology.prefixes)
    return read_mapping(path, identifiers, lambda term: old.ontology.describes(term) or new.ontology.describes(term))
