"""Commands for a reviewer: review, renames, revert and patch."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ..diff.patches import apply_patch, read_patch
from ..errors import OntotrailError
from ..files import replace_file
from ..history.author import default_author
from ..history.dates import moment_text
from ..history.refs import resolve
from ..history.reindex import open_store
from ..history.revert import revert, review_of
from ..imports.resolver import borrowed_statements, resolve_imports
from ..layout.rewrite import AFRESH, rewrite
from ..model.terms import iri, iri_value
from ..review import notes
from ..review.mapping_file import read_mapping
from ..syntax.archives import load
from ..syntax.read import read
from .common import DIFFERENCE, SUCCESS, Arguments, command, note, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "review", review, model=True)
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    for name in ("tick", "untick"):
        parser.add_argument(f"--{name}", metavar="ENTITY", action="append", default=[])
    parser.add_argument("--comment", nargs=2, metavar=("ENTITY", "TEXT"), action="append", default=[])
    parser.add_argument("--remove-comment", metavar="ID", action="append", default=[])
    parser.add_argument("--author", metavar="NAME")

    parser = command(commands, "renames", renames, model=True)
    for name in ("confirm", "reject", "forget"):
        parser.add_argument(f"--{name}", nargs=2, metavar=("OLD_IRI", "NEW_IRI"), action="append", default=[])
    parser.add_argument("--mapping", metavar="FILE", type=Path, help="confirm a table of old and new IRIs")

    parser = command(commands, "revert", revert_changes, model=True)
    parser.add_argument("ids", metavar="CHANGE", nargs="+", help="an id that diff or status shows")
    parser.add_argument("--between", nargs=2, metavar=("OLD", "NEW"), help="default: the unsaved changes")

    parser = command(commands, "patch", patch, repository=False)
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("patch", metavar="PATCH", type=Path)
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="- for standard output")
    parser.add_argument("--base", metavar="IRI")


def review(arguments: Arguments) -> int:
    """Tick and comment on the changes between two versions, and show the progress. Exits with 1 until done."""
    author = arguments.author or default_author()
    with open_store(arguments.repository) as store:
        old, new = (resolve(store, ref, arguments.model) for ref in (arguments.old, arguments.new))
        found, model = review_of(store, new._model, store.snapshot(old), store.snapshot(new)), new._model

        def changed(name: str) -> str:
            entity = iri(name) if iri(name) in found else found.renaming.forward(found.names.entity_called(name))
            if entity not in found:
                raise OntotrailError(f"{name} did not change between {old.name} and {new.name}")
            return entity

        with store.database.writing():
            for listed, reviewer in ((arguments.tick, author), (arguments.untick, None)):
                notes.set_ticks(store, model, [found.fingerprint(changed(name)) for name in listed], reviewer)
            for name, text in arguments.comment:
                notes.add_comment(store, model, changed(name), new.id, author, text)
            for id_ in arguments.remove_comment:
                notes.remove_comment(store, id_)
        left = notes.load_notes(store, model)
        ticked = {entity for entity in found.entities if found.fingerprint(entity) in left.reviewers}
        say(f"{len(ticked):,} of {len(found.entities):,} reviewed")
        for entity in found.entities:
            say(f"[{'x' if entity in ticked else ' '}] {found.name(entity)}")
            for comment in left.comments.get(entity, ()):
                say(f"      {comment.author}, {moment_text(comment.at)}: {comment.text}  ({comment.id})")
        return SUCCESS if len(ticked) == len(found.entities) else DIFFERENCE


def renames(arguments: Arguments) -> int:
    """Confirm or reject renames of entities or namespaces, and list the answers that are remembered."""
    given: dict[tuple[str, str], bool | None] = dict(read_mapping(arguments.mapping)) if arguments.mapping else {}
    for pairs, answer in ((arguments.confirm, True), (arguments.reject, False), (arguments.forget, None)):
        given |= {(iri(old.strip("<>")), iri(new.strip("<>"))): answer for old, new in pairs}
    with open_store(arguments.repository) as store:
        model = store.catalogue.model(arguments.model)._key
        notes.answer_renames(store, model, given)
        for (old, new), is_confirmed in sorted(notes.rename_answers(store, model).items()):
            say(f"{iri_value(old)}\t{iri_value(new)}\t{'confirmed' if is_confirmed else 'rejected'}")
    return SUCCESS


def revert_changes(arguments: Arguments) -> int:
    """Take changes back in the working file."""
    with open_store(arguments.repository) as store:
        if arguments.between:
            old, new = (resolve(store, ref, arguments.model) for ref in arguments.between)
        else:
            old, new = resolve(store, store.catalogue.model(arguments.model).branch, arguments.model), None
        reverted = revert(store, old, new, [id_.lstrip("#") for id_ in arguments.ids])
    note(f"Reverted in {reverted.file}{f'; {AFRESH}' * (not reverted.keeps_layout)}.")
    if reverted.kept:
        note(f"The file as it was is kept as {reverted.kept}")
    return SUCCESS


def patch(arguments: Arguments) -> int:
    """Apply an RDF Patch to a file, keeping the file's layout."""
    data, changes = load(arguments.file), read_patch(load(arguments.patch), str(arguments.patch))
    reading = read(data, str(arguments.file), arguments.base)
    imported = borrowed_statements(resolve_imports(reading, arguments.file))
    data, keeps_layout = rewrite(data, apply_patch(changes, reading.ontology(imported)), arguments.base, imported)
    if str(arguments.output) == "-":
        sys.stdout.buffer.write(data)
    else:
        replace_file(arguments.output, data)
    if not keeps_layout:
        note(f"{arguments.output}: {AFRESH}")
    return SUCCESS
