"""Commands about a history as a whole: its documents, graph stores, locks and the examples."""

from __future__ import annotations

import os
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import NotFoundError, OntotrailError
from ..history.checkout import refuse_repository
from ..history.dates import moment_of
from ..history.locks import locks_of, set_lock
from ..history.refs import resolve
from ..history.reindex import open_store
from ..model import vocabulary as v
from ..model.names import Names
from ..model.terms import iri_value
from ..review.archive import entity_in_history
from ..syntax.read import read_file
from ..syntax.write import syntax_named
from ..temporal.documents import formats
from ..temporal.documents.chronicle import NUMBER, Chronicle, Entry, chronicle_of
from ..temporal.documents.graph_store import GraphStore
from ..temporal.documents.import_chronicle import document_at, import_chronicle
from .common import SUCCESS, Arguments, command, model_and_version, note, put, say

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    export_parser = command(commands, "export-history", export_history, model=True)
    export_parser.add_argument("--form", choices=list(formats.FORMS), default="trig")
    export_parser.add_argument("--at", metavar="REF", help="the last version to take")
    command(commands, "import-history", import_history, model=True).add_argument("document", metavar="FILE", type=Path)
    extract_parser = command(commands, "extract", extract, repository=False)
    extract_parser.add_argument("document", metavar="FILE", type=Path)
    extract_parser.add_argument("ref", metavar="NUMBER|@DATE", nargs="?", help="default: the newest")
    extract_parser.add_argument("--syntax", metavar="S", default="rdfxml")
    tag_parser = command(commands, "tag", tag, repository=False)
    tag_parser.add_argument("file", metavar="FILE", type=Path)
    tag_parser.add_argument("--onto", metavar="TAGGED", type=Path, help="add FILE to this document as its next version")
    tag_parser.add_argument("--number", metavar="N", help="default: its owl:versionInfo, or else 1.0.0")
    tag_parser.add_argument("--valid-from", metavar="DATE")
    for parser in (export_parser, extract_parser, tag_parser):
        parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="- for standard output")
    for run in (fetch, publish):
        parser = command(commands, run.__name__, run, model=True)
        parser.add_argument("url", metavar="URL", help="of a SPARQL 1.1 Graph Store")
    parser.add_argument("refs", metavar="REF", nargs="*", help="default: the versions with a label")
    parser.add_argument("--all", action="store_true", help="every version")
    command(commands, "lock", lock, model=True).add_argument("entities", metavar="ENTITY", nargs="*")
    command(commands, "unlock", unlock, model=True).add_argument("entities", metavar="ENTITY", nargs="+")


def _noted(chronicle: Chronicle) -> Chronicle:
    for text in chronicle.notes:
        note(f"warning: {text}")
    return chronicle


def export_history(arguments: Arguments) -> int:
    """Write a whole history as one document."""
    with open_store(arguments.repository) as store:
        refuse_repository(store, arguments.output)
        model, last = model_and_version(store, arguments)
        return put(formats.exported(store, model._key, formats.FORMS[arguments.form], last), arguments.output)


def import_history(arguments: Arguments) -> int:
    """Save every version that a history document holds."""
    chronicle = _noted(formats.read_chronicle(arguments.document))
    with open_store(arguments.repository) as store:
        note(str(import_chronicle(store, chronicle, arguments.model)))
    return SUCCESS


def extract(arguments: Arguments) -> int:
    """Write one version out of a history document."""
    chronicle = _noted(formats.read_chronicle(arguments.document))
    if arguments.output.exists() and arguments.output.samefile(arguments.document):
        raise OntotrailError(f"{arguments.output}: this is the history itself; choose another file")
    position = chronicle.position_of(arguments.ref) if arguments.ref else len(chronicle.entries) - 1
    return put(document_at(chronicle, position, syntax_named(arguments.syntax))[0], arguments.output)


def tag(arguments: Arguments) -> int:
    """Turn an ontology into temporal-tagged OWL, or add it to such a document as the next version."""
    reading = read_file(arguments.file)
    declared = reading.header.first(v.VERSION_INFO) or ""
    number = arguments.number or (declared if NUMBER.fullmatch(declared) else "1.0.0")
    if not NUMBER.fullmatch(number):
        raise OntotrailError(f"{number!r} cannot number a version; use letters, digits, dots and hyphens")
    before = _noted(formats.read_chronicle(arguments.onto)) if arguments.onto else Chronicle("", [], lambda _: set())
    moment = moment_of(arguments.valid_from) if arguments.valid_from else datetime.now(UTC)
    chronicle = before.extended(Entry(number, moment, number), reading.ontology())
    return put(formats.written(chronicle, formats.FORMS["tags"]), arguments.output)


def _graph_store(arguments: Arguments) -> GraphStore:
    return GraphStore(arguments.url, os.environ.get("ONTOTRAIL_STORE_TOKEN"))


def publish(arguments: Arguments) -> int:
    """Send versions to a graph store as named graphs, but only those that it lacks."""
    with open_store(arguments.repository) as store:
        named = [resolve(store, ref, arguments.model) for ref in arguments.refs]
        model = store.model_of(named[0]) if named else store.catalogue.model(arguments.model)
        versions = store.graph(model).versions.values()
        chosen = [each for each in versions if arguments.all or (each in named if named else each.label)]
        if not chosen or len(chosen) < len(set(named)):
            raise NotFoundError("name versions of one model, or give --all")
        note(str(_graph_store(arguments).publish(chronicle_of(store, chosen))))
    return SUCCESS


def fetch(arguments: Arguments) -> int:
    """Save the versions that were published to a graph store."""
    chronicle = _graph_store(arguments).chronicle(arguments.model and arguments.model.rpartition("/")[2])
    with open_store(arguments.repository) as store:
        note(str(import_chronicle(store, chronicle, arguments.model)))
    return SUCCESS


def _set_locks(arguments: Arguments, *, is_locked: bool) -> int:
    with open_store(arguments.repository) as store, store.database.writing():
        graph = store.graph(store.catalogue.model(arguments.model))
        head = resolve(store, graph.model.branch, arguments.model)
        for name in arguments.entities:
            set_lock(store, head, entity_in_history(store, graph, name), is_locked=is_locked)
        for entity in () if arguments.entities else locks_of(store, head._model):
            say(f"{iri_value(entity)}\t{Names(store.snapshot(head))(entity)}")
    return SUCCESS


def lock(arguments: Arguments) -> int:
    """Hold entities as they are in the newest version, or list those that are held."""
    return _set_locks(arguments, is_locked=True)


def unlock(arguments: Arguments) -> int:
    """Let locked entities change again."""
    return _set_locks(arguments, is_locked=False)
