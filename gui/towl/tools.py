"""The commands that validate instances or write τOWL's documents. None of them changes the repository."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ontotrail.core.phrases import counted
from ontotrail.core.store.records import Version
from ontotrail.core.verbs import towl_tools
from ontotrail.core.verbs.output import Written, write_output
from ontotrail.core.verbs.towl_documents import export_temporal
from ontotrail.core.verbs.towl_instances import VIEWED_OUTPUT, Viewed, schema_versions, view_under
from ontotrail.core.verbs.towl_tools import AllowedLocations, DocumentFile, Failure, StoredModel, ToolInput, Validation

from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.forms import FormDialog, choice
from ..widgets.notices import show_written
from ..widgets.tables import show_table
from ..workspace.state import Workspace

XML_FILES = "XML documents (*.xml);;All files (*)"
_FAILURE_COLUMNS = ("Item", "Rule", "Days", "Detail")


def _row_of(failure: Failure) -> tuple[str, ...]:
    # Whole timestamps would push the detail out of sight.
    first_day, last_day = (moment.partition("T")[0] for moment in (failure.begin, failure.end))
    return failure.item, failure.rule, f"{first_day} to {last_day}", failure.detail


class Tools:
    """Runs the tools on the model on show. `reach_of` says where the locations in a chosen file may lead."""

    def __init__(self, page: QWidget, workspace: Workspace, reach_of: Callable[[Path], AllowedLocations]) -> None:
        self._page = page
        self._workspace = workspace
        self._reach_of = reach_of

    def validate_model(self) -> None:
        if model := self._workspace.model:
            self._validate(towl_tools.validate_instances, StoredModel(self._workspace.source, model))

    def validate_file(self) -> None:
        title = "Choose a temporal schema, temporal document or squashed document"
        if file := dialogs.choose_file(self._page, title, XML_FILES):
            self._validate(towl_tools.validate_file, DocumentFile(file, self._reach_of(file)))

    def _validate(self, verb: Callable[..., Validation], given: ToolInput) -> None:
        self._workspace.runner.read(
            "validate", "Validating", lambda task: task.in_process(verb, given), self._show_validation
        )

    def _show_validation(self, validation: Validation) -> None:
        self._workspace.said.emit(validation.verdict)
        if rows := [_row_of(failure) for failure in validation.failures + validation.unchecked]:
            show_table(self._page, validation.verdict.removesuffix("."), _FAILURE_COLUMNS, rows)
        else:
            dialogs.tell(self._page, "Valid", "The annotations agree with the schema, and every slice keeps to both.")

    def squash(self) -> None:
        if target := self._choose_target("Squashed.xml", XML_FILES):
            self._generate(towl_tools.generate_squashed, target, towl_tools.SQUASHED_OUTPUT)

    def write_representation(self) -> None:
        model = self._workspace.model
        target = self._choose_target("Representation.xsd", "XML Schemas (*.xsd)")
        if model is None or not target:
            return
        given = StoredModel(self._workspace.source, model)

        def work(task: Task) -> object:
            return task.in_process(towl_tools.write_representation, given, target)

        def show(files: list[Written]) -> None:
            self._tell(f"Wrote {target}, and beside it the {len(files) - 1} files that it imports.", *files)

        self._workspace.runner.read("export", "Writing", work, show)

    def _choose_target(self, ending: str, file_types: str) -> Path | None:
        model = self._workspace.model
        if model is None:
            return None
        return dialogs.choose_target(self._page, "Write it to", Path(model.name + ending), file_types)

    def _generate(self, verb: Callable[..., bytes], target: Path, kind: str) -> None:
        source = self._workspace.source
        model = self._workspace.model
        assert model

        def work(task: Task) -> Written:
            data = task.in_process(verb, StoredModel(source, model))
            return write_output(target, data, source=source, kind=kind)

        self._workspace.runner.read("export", "Writing", work, lambda written: self._tell(f"Wrote {target}.", written))

    def export(self) -> None:
        source = self._workspace.source
        model = self._workspace.model
        folder = dialogs.choose_folder(self._page, "Choose the folder for the documents")
        if not folder:
            return

        def work(task: Task) -> object:
            return task.in_process(export_temporal, source, model, folder)

        def show(files: list[Written]) -> None:
            self._tell(f"Wrote {counted(len(files), 'file')} in {folder}.", *files)

        self._workspace.runner.read("export", "Exporting", work, show)

    def view_under(self) -> None:
        workspace = self._workspace
        model = workspace.model
        version = workspace.version or workspace.history.head
        if model is None or version is None:
            return

        def read(_task: Task) -> tuple[str, list[Version]]:
            schemas = schema_versions(workspace.source, model)
            return workspace.source.model_of(schemas[-1]).name, schemas

        def show(found: tuple[str, list[Version]]) -> None:
            schema_name, schemas = found
            self._ask_for_schema(version, schema_name, schemas)

        workspace.runner.read("edit", "Reading the schema", read, show)

    def _ask_for_schema(self, version: Version, schema_name: str, schemas: list[Version]) -> None:
        chooser = choice({schema.name: schema.id for schema in reversed(schemas)})

        def write(dialog: FormDialog) -> None:
            schema_id = chooser.currentData()
            dialog.finish()
            file = Path(version.file_name)
            suggestion = file.with_stem(f"{file.stem}-viewed")
            if target := dialogs.choose_target(self._page, "Write it to", suggestion, dialogs.ONTOLOGIES):
                self._write_viewed(version, schema_id, target)

        note = f"Writes {version.caption} as it would be under that version. The history stays as it is."
        fields = {f"&Version of {schema_name}": chooser}
        FormDialog(self._page, "View under a newer schema", "Write", fields, write, note)

    def _write_viewed(self, version: Version, schema_id: str, target: Path) -> None:
        source = self._workspace.source

        def work(task: Task) -> tuple[Viewed, Written]:
            viewed = task.in_process(view_under, source, version, schema_id)
            return viewed, write_output(target, viewed.data, source=source, kind=VIEWED_OUTPUT)

        def show(result: tuple[Viewed, Written]) -> None:
            viewed, written = result
            changes = "; ".join(viewed.changes) or "nothing in it changes"
            self._tell(f"Wrote {target}: {changes}.", written)

        self._workspace.runner.read("export", "Writing", work, show)

    def _tell(self, outcome: str, *files: Written) -> None:
        self._workspace.said.emit(outcome)
        for written in files:
            show_written(self._page, written)
