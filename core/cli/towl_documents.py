"""Commands for τOWL's documents and its four tools."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import NotFoundError, OntotrailError
from ..history.dates import moment_of, moment_text
from ..history.reindex import open_store
from ..store.database import is_repository
from ..syntax.archives import load
from ..towl.annotation_sets import annotate, annotation_sets
from ..towl.annotations import Annotations, read_annotations, write_annotations
from ..towl.documents import exchange
from ..towl.documents import validators as validating
from ..towl.documents.representational import representational_schema
from ..towl.documents.squash import squash as squashed
from ..towl.documents.tools import InFile, Stored
from ..towl.documents.unsquash import Squashed
from ..towl.links import link_of
from .common import DIFFERENCE, SUCCESS, Arguments, command, format_option, note, put, say, say_json
from .towl_instances import reach_of, reach_options

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "annotations", show_annotations, model=True)
    group = parser.add_mutually_exclusive_group()
    group.add_argument("location", metavar="NAME", nargs="?", help="of an older version")
    group.add_argument("--set", metavar="FILE", type=Path, help="save an annotation document as the next version")
    group.add_argument("--list", action="store_true", help="list the versions")
    parser.add_argument("--valid-from", metavar="DATE")

    command(commands, "export-temporal", export_temporal, model=True).add_argument(
        "folder", metavar="FOLDER", type=Path
    )
    parser = command(commands, "import-temporal", import_temporal, model=True)
    parser.add_argument("file", metavar="FILE", type=Path)
    reach_options(parser)
    parser = command(commands, "unsquash", unsquash, repository=False)
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("folder", metavar="FOLDER", type=Path)

    for run in (validate_schema, validate_instances, representation, squash):
        parser = command(commands, run.__name__.replace("_", "-"), run, repository=False, model=True)
        parser.add_argument("source", metavar="SOURCE", type=Path, help="a repository, or one of τOWL's documents")
        parser.add_argument("--schema", metavar="FILE", type=Path, help="the temporal schema of a squashed document")
        reach_options(parser)
        if run in (representation, squash):
            parser.add_argument(
                "-o", "--output", metavar="FILE", type=Path, required=True, help="- for standard output"
            )
        else:
            format_option(parser)


@contextmanager
def _source(arguments: Arguments) -> Iterator[Stored | InFile]:
    output = getattr(arguments, "output", None)
    if output and output.exists() and output.samefile(arguments.source):
        raise OntotrailError(f"{output}: this is the source itself; choose another file")
    if is_repository(arguments.source):
        with open_store(arguments.source) as store:
            yield Stored(store, store.catalogue.model(arguments.model))
    else:
        yield InFile(arguments.source, reach_of(arguments.source, arguments), arguments.schema)


def show_annotations(arguments: Arguments) -> int:
    """Print a schema's logical and physical annotations, list their versions, or save the next."""
    with open_store(arguments.repository) as store:
        model = store.catalogue.model(arguments.model)
        schema = link.schema if (link := link_of(store, model)) else model
        versions = [each for each in annotation_sets(store, schema) if arguments.location in (None, each.location)]
        if arguments.set:
            moment = moment_of(arguments.valid_from) if arguments.valid_from else None
            location = annotate(store, schema, read_annotations(load(arguments.set), str(arguments.set)), moment)
            note(f"Saved {location}." if location else "They are the same as before.")
        elif arguments.list:
            for each in versions:
                say(f"{each.location}\t{moment_text(each.valid_from)}")
        elif arguments.location and not versions:
            raise NotFoundError(f"{schema.name} has no annotations called {arguments.location!r}; --list names them")
        else:
            put(versions[-1].source if versions else write_annotations(Annotations()), Path("-"))
    return SUCCESS


def export_temporal(arguments: Arguments) -> int:
    """Write a temporal schema, its annotations and its temporal documents into a folder."""
    with open_store(arguments.repository) as store:
        say(
            "\n".join(map(str, exchange.export_folder(store, store.catalogue.model(arguments.model), arguments.folder)))
        )
    return SUCCESS


def import_temporal(arguments: Arguments) -> int:
    """Save the slices of a temporal schema, a temporal document or a squashed document."""
    with open_store(arguments.repository) as store:
        note(exchange.import_file(store, arguments.file, arguments.model, reach_of(arguments.file, arguments))[1])
    return SUCCESS


def _report(failures: list[validating.Failure], arguments: Arguments) -> int:
    if arguments.format == "json":
        say_json([each._asdict() for each in failures])
    else:
        say("\n".join(map(str, failures)) or "Valid.")
    return DIFFERENCE if failures else SUCCESS


def validate_schema(arguments: Arguments) -> int:
    """Check that a temporal schema's annotations agree with its schemas. Exits with 1 if not."""
    with _source(arguments) as source:
        return _report(validating.validate_schema(source.schema()), arguments)


def validate_instances(arguments: Arguments) -> int:
    """Check every slice of instances against its schema and annotations. Exits with 1 if any fails."""
    with _source(arguments) as source:
        return _report(source.failures(), arguments)


def representation(arguments: Arguments) -> int:
    """Write the representational schema: the XML Schema of a squashed document."""
    with _source(arguments) as source:
        return put(representational_schema(source.schema()).encode(), arguments.output)


def squash(arguments: Arguments) -> int:
    """Write every slice of instances as one document with timestamps."""
    with _source(arguments) as source:
        return put(squashed(source.document()), arguments.output)


def unsquash(arguments: Arguments) -> int:
    """Write the slices of a squashed document, and their temporal document, into a folder."""
    say(
        "\n".join(
            map(str, exchange.unsquash_into(Squashed(load(arguments.file), str(arguments.file)), arguments.folder))
        )
    )
    return SUCCESS
