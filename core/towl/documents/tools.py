"""The four tools, on a model of a repository or on a document in a file."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ...errors import OntotrailError
from ...progress import Progress, silent
from ...store.records import Model
from ...store.store import Store
from ...syntax.archives import load
from ..locations import Reach
from .exchange import is_squashed, schema_of_squashed
from .slices import TemporalDocument, TemporalSchema, read_file, read_schema, stored_document, stored_schema
from .unsquash import Squashed
from .validators import Failure, validate_instances, validate_squashed


class Stored(NamedTuple):
    store: Store
    model: Model

    def schema(self) -> TemporalSchema:
        return stored_schema(self.store, self.model)

    def document(self) -> TemporalDocument:
        return stored_document(self.store, self.model)

    def failures(self, progress: Progress = silent) -> list[Failure]:
        return validate_instances(self.document(), progress)


class InFile(NamedTuple):
    path: Path
    reach: Reach
    # In place of the temporal schema that a squashed document names.
    other_schema: Path | None = None

    def _squashed(self) -> tuple[Squashed, TemporalSchema]:
        squashed, other = Squashed(load(self.path), str(self.path)), self.other_schema
        if other is None:
            return squashed, schema_of_squashed(squashed, self.reach)
        return squashed, read_schema(other.resolve().as_uri(), self.reach._replace(folder=other.resolve().parent))

    def schema(self) -> TemporalSchema:
        found = self._squashed()[1] if is_squashed(self.path) else read_file(self.path, self.reach)
        return found if isinstance(found, TemporalSchema) else found.schema

    def document(self) -> TemporalDocument:
        if is_squashed(self.path):
            squashed, schema = self._squashed()
            return TemporalDocument(self.path.name, schema, squashed.slices)
        if isinstance(found := read_file(self.path, self.reach), TemporalSchema):
            raise OntotrailError(
                f"{self.path} is a temporal schema; give the temporal document that lists the instances"
            )
        return found

    def failures(self, progress: Progress = silent) -> list[Failure]:
        return (
            validate_squashed(*self._squashed(), progress)
            if is_squashed(self.path)
            else validate_instances(self.document(), progress)
        )
