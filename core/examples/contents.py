"""Fills a new repository with one of the examples, and writes its working files."""

from importlib.resources import as_file, files
from pathlib import Path

from ..history.transaction import transaction
from ..progress import Progress
from ..services.import_file import import_services
from ..verbs.models import set_working_file
from ..verbs.source import Source
from ..verbs.towl_documents import AllowedLocations, import_temporal
from .scripted import fill_from_script

_DEMO = files("ontotrail.resources") / "demo"


def fill_example(source: Source, name: str, folder: Path, progress: Progress) -> None:
    with transaction(source.store):
        if name == "people":
            _fill_people(source, folder)
        else:
            model = fill_from_script(source, name, progress)
            set_working_file(source, model, folder / f"{name}.ttl")
        if name == "services":
            with as_file(_DEMO / "services.csv") as table:
                import_services(source.store, model, table)
    for model in source.models():
        if model.working_file:
            _write_if_missing(model.working_file, source.store.document(source.newest(model)))


def _fill_people(source: Source, folder: Path) -> None:
    with as_file(_DEMO / "people" / "PersonTemporalDocument.xml") as document:
        import_temporal(source, document, None, AllowedLocations(document.parent))
        _write_if_missing(folder / "people-script.txt", document.with_name("script.txt").read_bytes())
    schema, instances = source.models()
    set_working_file(source, schema, folder / "PersonSchema.owl")
    set_working_file(source, instances, folder / "Persons.rdf")


def _write_if_missing(path: Path, data: bytes) -> None:
    """A file of the same name in the user's folder is theirs, and is left alone."""
    if not path.exists():
        path.write_bytes(data)
