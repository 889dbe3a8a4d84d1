"""τOWL's tools, each in a process of its own. Nothing here may import Qt."""

from pathlib import Path

from ontotrail.core.files import replace_file
from ontotrail.core.history.checkout import refuse_repository, write_keeping
from ontotrail.core.hooks import Consent
from ontotrail.core.phrases import counted
from ontotrail.core.progress import Progress
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store
from ontotrail.core.towl.documents import exchange
from ontotrail.core.towl.documents.representational import representational_schema
from ontotrail.core.towl.documents.squash import squash
from ontotrail.core.towl.documents.tools import InFile, Stored
from ontotrail.core.towl.documents.validators import Failure, validate_schema
from ontotrail.core.towl.locations import Reach
from ontotrail.core.towl.propagation import catch_up, viewed_under

from ..tasks.jobs import opened_or_made


def carry_over(repository: Path, model: Model, consent: Consent, progress: Progress) -> str:
    with Store.open(repository) as store:
        carried = catch_up(store, model, consent)
    return f"Saved {counted(len(carried), 'version')} of instances." if carried else "The instances are up to date."


def view_under(repository: Path, version: Version, schema: str, target: Path, progress: Progress) -> str:
    with Store.open(repository) as store:
        data, migrated = viewed_under(store, version, schema)
        write_keeping(store, data, target)
    return f"Wrote {target}: {'; '.join(migrated.lines) or 'nothing in it changes'}."


def write_squashed(repository: Path, model: Model, target: Path, progress: Progress) -> str:
    with Store.open(repository) as store:
        refuse_repository(store, target)
        replace_file(target, squash(Stored(store, model).document(), progress))
    return f"Wrote {target}."


def write_representation(repository: Path, model: Model, target: Path, progress: Progress) -> str:
    with Store.open(repository) as store:
        refuse_repository(store, target)
        replace_file(target, representational_schema(Stored(store, model).schema()).encode())
    return f"Wrote {target}."


def export(repository: Path, model: Model, folder: Path, progress: Progress) -> str:
    with Store.open(repository) as store:
        return f"Wrote {counted(len(exchange.export_folder(store, model, folder)), 'file')} in {folder}."


def take_in(repository: Path, file: Path, shown: str | None, reach: Reach, progress: Progress) -> tuple[Model, str]:
    """Annotations go to the model that is shown, and slices to the models that they name."""
    model = shown if exchange.root_name(file) == "ontologyAnnotationSet" else None
    with opened_or_made(repository) as store:
        return exchange.import_file(store, file, model, reach, progress)


def validate(repository: Path, model: Model, progress: Progress) -> list[Failure]:
    with Store.open(repository) as store:
        return Stored(store, model).failures(progress)


def validate_file(source: InFile, progress: Progress) -> list[Failure]:
    is_schema = exchange.root_name(source.path) == "temporalOntologySchema"
    return validate_schema(source.schema()) if is_schema else source.failures(progress)
