"""Transactions, instances and the tools of τOWL."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

from ...edit.script import Step, read_script
from ...history.dates import moment_of
from ...history.details import Details
from ...store.records import Model, Version
from ...towl.documents.exchange import export_folder, import_file
from ...towl.documents.representational import representational_schema
from ...towl.documents.slices import stored_document, stored_schema
from ...towl.documents.squash import squash
from ...towl.documents.validators import validate_instances
from ...towl.links import set_link
from ...towl.locations import Reach
from ...towl.propagation import catch_up, viewed_under
from ...towl.transaction import Options, apply
from ..edits import Applied, consent_to
from .base import Methods


class TowlMethods(Methods):
    def apply(
        self,
        script: str | Iterable[Sequence[str]],
        message: str = "",
        *,
        model: str | None = None,
        valid_from: date | str | None = None,
        dry_run: bool = False,
        drop_data: bool = False,
    ) -> Applied:
        """Runs a transaction: a script in τOWL's notation, or steps such as `("AddClass", "zoo", "Goat")`."""
        steps = (
            read_script(script, "the script")
            if isinstance(script, str)
            else [Step(name, tuple(rest)) for name, *rest in script]
        )
        details = Details(message, valid_from=moment_of(valid_from) if valid_from else None)
        outcome = apply(
            self._store, steps, "the script", Options(Reach(Path.cwd()), model, details, consent_to(drop_data), dry_run)
        )
        made = (() if dry_run else tuple(each.version for each in group) for group in (outcome.saved, outcome.carried))
        return Applied(next(made), next(made), outcome.report)

    def link(self, instances: str, schema: str | None, *, every_version: bool = False) -> None:
        """Says that one model holds instances of another, or with None of no other."""
        find = self._store.catalogue.model
        set_link(self._store, find(instances), find(schema) if schema else None, every_version=every_version)

    def propagate(self, *, model: str | None = None, drop_data: bool = False) -> list[Version]:
        """Brings instances up to the newest version of their schema."""
        return [
            each.version for each in catch_up(self._store, self._store.catalogue.model(model), consent_to(drop_data))
        ]

    def view_under(self, ref: Version | str, schema: str | None = None, *, model: str | None = None) -> bytes:
        """The document of a version of instances as it would be under a version of their schema, or the newest."""
        return viewed_under(self._store, self._version(ref, model), schema)[0]

    def export_temporal(self, folder: str | os.PathLike[str], *, model: str | None = None) -> list[Path]:
        return export_folder(self._store, self._store.catalogue.model(model), Path(folder))

    def import_temporal(self, path: str | os.PathLike[str], *, model: str | None = None) -> Model:
        """A temporal schema, a temporal document, a squashed document or an annotation document."""
        return import_file(self._store, Path(path), model, Reach(Path(path).absolute().parent))[0]

    def squash(self, *, model: str | None = None) -> bytes:
        return squash(stored_document(self._store, self._store.catalogue.model(model)))

    def representational_schema(self, *, model: str | None = None) -> str:
        return representational_schema(stored_schema(self._store, self._store.catalogue.model(model)))

    def validate(self, *, model: str | None = None) -> list[dict[str, str]]:
        """Of the temporal schema, or else of the instances. A failure has item, begin, end, rule and detail."""
        return [
            each._asdict()
            for each in validate_instances(stored_document(self._store, self._store.catalogue.model(model)))
        ]
