"""What the menu for a schema and its instances does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QCheckBox, QWidget

from ontotrail.core.hooks import Consent
from ontotrail.core.model import vocabulary as v
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.model.ontology import StatementSet
from ontotrail.core.phrases import counted
from ontotrail.core.store.records import Version
from ontotrail.core.towl.annotation_sets import AnnotationSet, annotation_sets
from ontotrail.core.towl.documents.tools import InFile
from ontotrail.core.towl.documents.validators import Failure
from ontotrail.core.towl.links import Link, schema_line, set_link
from ontotrail.core.towl.locations import Reach

from ..actions import Actions
from ..edit.consent import ask_consent
from ..widgets import dialogs
from ..widgets.forms import FormDialog, choice
from ..widgets.tables import show_table
from ..workspace.state import Workspace
from . import jobs
from .annotations_dialog import AnnotationsDialog

XML_FILES = "XML documents (*.xml);;All files (*)"


def reach_from(file: Path, actions: Actions) -> Reach:
    is_allowed = actions["allow_outside"].isChecked()
    return Reach(file.absolute().parent, is_allowed, is_allowed)


class SchemaCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page, self._workspace, self._actions = page, workspace, actions
        if workspace.is_temporary:
            return
        self._handlers: dict[str, Callable[[], object]] = {
            "link_instances": self._ask_link,
            "temporal_annotations": self._annotate,
            "carry_over": partial(self._carry_over, Consent.NOTHING),
            "view_under": self._view_under,
            "validate": lambda: self._validate(jobs.validate, workspace.store.path, workspace.model),
            "squash": partial(self._write, jobs.write_squashed, "Squashed.xml", XML_FILES),
            "representation": partial(
                self._write, jobs.write_representation, "Representation.xsd", "XML Schemas (*.xsd)"
            ),
            "export_temporal": self._export,
        }
        actions.handle(validate_file=self._validate_file, **self._handlers)
        workspace.notes_changed.connect(self._enable)
        self._enable()

    @property
    def _link(self) -> Link | None:
        return next((link for link in self._workspace.history.links if link.instances == self._workspace.model), None)

    def _enable(self) -> None:
        history, model, actions = self._workspace.history, self._workspace.model, self._actions
        for name in self._handlers:
            actions[name].setEnabled(bool(history.stops))
        actions["carry_over"].setEnabled(any(model in link[:2] for link in history.links))
        actions["view_under"].setEnabled(self._link is not None and bool(history.stops))

    def _ask_link(self) -> None:
        workspace, store, model, link = self._workspace, self._workspace.store, self._workspace.model, self._link
        if model is None:
            return
        others = {f"{each.project}/{each.name}": each for each in workspace.history.models if each != model}
        schema = choice(
            {"None": ""} | {name: name for name in others}, link and f"{link.schema.project}/{link.schema.name}"
        )
        every = QCheckBox("Carry over every version, and not the newest alone")
        every.setChecked(bool(link and link.every_version))

        def keep(dialog: FormDialog) -> None:
            chosen, is_every = others.get(schema.currentData()), every.isChecked()
            workspace.change(
                "Linking",
                lambda _: set_link(store, model, chosen, every_version=is_every),
                dialog.finish,
                dialog.refuse,
            )

        note = f"When the schema changes, {model.name} gets a matching version."
        note += "" if others else " Add the schema as another model first, under Tools > Projects and models."
        FormDialog(
            self._page, f"The schema of {model.name}", "Link", {"&Schema": schema, "&Versions": every}, keep, note
        )

    def _annotate(self) -> None:
        workspace, store, schema = (
            self._workspace,
            self._workspace.store,
            self._link.schema if self._link else self._workspace.model,
        )
        if schema is None:
            return

        def work(_task: object) -> tuple[list[AnnotationSet], Lookup]:
            head = store.graph(schema).head
            lookup = Lookup(store.snapshot(head) if head else StatementSet(set()))
            lookup.spelling(v.THING)
            return annotation_sets(store, schema), lookup

        workspace.runner.read(
            "edit",
            "Reading the annotations",
            work,
            lambda found: AnnotationsDialog(self._page, workspace, schema, *found),
        )

    def _carry_over(self, consent: Consent) -> None:
        workspace = self._workspace
        job = jobs.carry_over, workspace.store.path, workspace.model, consent

        def fail(error: BaseException) -> None:
            if not ask_consent(self._page, error, self._carry_over, may_leave=False):
                workspace.runner.failed.emit("Carrying over", error)

        workspace.change("Carrying over", lambda task: task.in_process(*job), workspace.said.emit, fail)

    def _view_under(self) -> None:
        workspace, store, link, graph = (
            self._workspace,
            self._workspace.store,
            self._link,
            self._workspace.history.graph,
        )
        version = (workspace.new.version if workspace.new else None) or (graph.head if graph else None)
        if link is None or version is None:
            return

        def ask(line: list[Version]) -> None:
            schema = choice({each.name: each.id for each in reversed(line)})

            def write(dialog: FormDialog) -> None:
                chosen, name = schema.currentData(), Path(version.file_name)
                dialog.finish()
                if target := dialogs.choose_target(
                    self._page, "Write it to", name.with_stem(f"{name.stem}-viewed"), dialogs.ONTOLOGIES
                ):
                    self._start("Writing", jobs.view_under, version, chosen, target)

            note = f"Writes {version.name} as it would be under that version. The history stays as it is."
            FormDialog(
                self._page,
                "View under a newer schema",
                "Write",
                {f"&Version of {link.schema.name}": schema},
                write,
                note,
            )

        workspace.runner.read("edit", "Reading the schema", lambda _: schema_line(store, link), ask)

    def _start(self, title: str, job: Callable[..., str], *arguments: object) -> None:
        path = self._workspace.store.path
        self._workspace.runner.read(
            "export", title, lambda task: task.in_process(job, path, *arguments), self._workspace.said.emit
        )

    def _write(self, job: Callable[..., str], ending: str, kinds: str) -> None:
        model = self._workspace.model
        if model and (target := dialogs.choose_target(self._page, "Write it to", Path(model.name + ending), kinds)):
            self._start("Writing", job, model, target)

    def _export(self) -> None:
        if folder := dialogs.choose_folder(self._page, "Choose the folder for the documents"):
            self._start("Exporting", jobs.export, self._workspace.model, folder)

    def _validate_file(self) -> None:
        if file := dialogs.choose_file(
            self._page, "Choose a temporal schema, temporal document or squashed document", XML_FILES
        ):
            self._validate(jobs.validate_file, InFile(file, reach_from(file, self._actions)))

    def _validate(self, job: Callable[..., list[Failure]], *arguments: object) -> None:
        def show(failures: list[Failure]) -> None:
            if failures:
                show_table(
                    self._page,
                    counted(len(failures), "failure"),
                    ("Item", "From", "To", "Rule", "What is wrong"),
                    failures,
                )
            else:
                dialogs.tell(
                    self._page, "Valid", "The annotations agree with the schema, and every slice keeps to both."
                )

        self._workspace.runner.read("validate", "Validating", lambda task: task.in_process(job, *arguments), show)
