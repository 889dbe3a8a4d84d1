"""Makes an example repository by name."""

from importlib.resources import as_file, files
from pathlib import Path

from ..files import replace_file
from ..progress import Progress, silent
from ..services.import_file import import_services
from ..store.store import Store
from ..towl.documents.exchange import import_file
from ..towl.locations import Reach
from .scripted import fill_from_script

EXAMPLES = ("farm", "zip-code", "people", "services")


def _fill_people(store: Store, folder: Path) -> None:
    with as_file(files("ontotrail.resources") / "demo" / "people" / "PersonTemporalDocument.xml") as document:
        import_file(store, document, None, Reach(document.parent))
        replace_file(folder / "people-script.txt", document.with_name("script.txt").read_bytes())
    for model, name in zip(store.catalogue.models(), ("PersonSchema.owl", "Persons.rdf"), strict=True):
        store.catalogue.set_working_file(model, folder / name)


def create_example(name: str, folder: Path, progress: Progress = silent) -> Path:
    """Makes it in a folder, unless it is there. Returns the repository."""
    path = folder / f"{name}.ontotrail"
    if path.exists():
        return path
    folder.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.unlink(missing_ok=True)
    with Store.create(partial) as store, store.database.writing():
        if name == "people":
            _fill_people(store, folder)
        else:
            model = fill_from_script(store, name, folder, progress)
        if name == "services":
            with as_file(files("ontotrail.resources") / "demo" / "services.csv") as table:
                import_services(store, model, table)
        for graph in map(store.graph, store.catalogue.models()):
            if graph.head and (file := graph.model.working_file) and not file.exists():
                replace_file(file, store.document(graph.head))
    partial.replace(path)
    return path
