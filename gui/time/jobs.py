"""Work on whole histories that runs in a process of its own. Nothing here may import Qt."""

from pathlib import Path

from ontotrail.core.files import replace_file
from ontotrail.core.history.checkout import refuse_repository
from ontotrail.core.progress import Progress
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store
from ontotrail.core.temporal.documents import formats
from ontotrail.core.temporal.documents.chronicle import chronicle_of
from ontotrail.core.temporal.documents.graph_store import GraphStore, Published
from ontotrail.core.temporal.documents.import_chronicle import Imported, import_chronicle

from ..tasks.jobs import opened_or_made


def export(repository: Path, model: Model, form: str, target: Path, progress: Progress) -> None:
    with Store.open(repository) as store:
        refuse_repository(store, target)
        replace_file(target, formats.exported(store, model._key, formats.FORMS[form], None, progress))


def take_in(repository: Path, source: Path | GraphStore, progress: Progress) -> tuple[Imported, list[str]]:
    chronicle = formats.read_chronicle(source) if isinstance(source, Path) else source.chronicle()
    with opened_or_made(repository) as store:
        return import_chronicle(store, chronicle, None, progress), chronicle.notes


def publish(repository: Path, versions: list[Version], url: str, token: str | None, progress: Progress) -> Published:
    with Store.open(repository) as store:
        return GraphStore(url, token, progress).publish(chronicle_of(store, versions))


def start_server(repository: Path) -> str:
    """On the usual port, or on any if that is taken. It runs until its process is ended."""
    from ontotrail.core import OntotrailError
    from ontotrail.core.server.guard import Settings
    from ontotrail.core.server.server import Server

    try:
        return Server(repository, Settings()).start().url
    except OntotrailError:
        return Server(repository, Settings(port=0)).start().url
