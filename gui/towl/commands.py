"""The commands under Tools > Instances, and the one that runs a script."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QCheckBox, QWidget

from ontotrail.core.hooks import Consent
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse import ontology_at
from ontotrail.core.verbs.states import empty_state, state_of_version
from ontotrail.core.verbs.towl_annotations import AnnotationSet, annotation_versions
from ontotrail.core.verbs.towl_instances import Link, Propagated, link_instances, list_links, propagate
from ontotrail.core.verbs.towl_scripts import AllowedLocations

from .. import greyed
from ..actions import Actions
from ..edit.consent import ask_consent
from ..edit.fields import filled_lookup
from ..tasks.runner import Task
from ..widgets.forms import FormDialog, choice
from ..widgets.notices import show_file_updates
from ..workspace.state import Workspace
from .annotations_dialog import AnnotationsDialog
from .script_dialog import ScriptDialog
from .tools import XML_FILES, Tools

__all__ = ["XML_FILES", "SchemaCommands", "allowed_locations_for"]


def allowed_locations_for(file: Path, actions: Actions) -> AllowedLocations:
    """Returns where the locations in a file may lead, by the switch in the menu."""
    is_allowed = actions["allow_outside"].isChecked()
    return AllowedLocations(file.absolute().parent, allows_outside=is_allowed, allows_network=is_allowed)


class SchemaCommands(QObject):
    """Handles the actions on a schema and its instances."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._links: list[Link] = []
        if workspace.is_temporary:
            return
        self._reach_of = partial(allowed_locations_for, actions=actions)
        self._tools = Tools(page, workspace, self._reach_of)
        # These need a version.
        self._handlers: dict[str, Callable[[], object]] = {
            "link_instances": self._ask_for_link,
            "temporal_annotations": self._edit_annotations,
            "carry_over": partial(self._carry_over, Consent.NOTHING),
            "view_under": self._tools.view_under,
            "validate": self._tools.validate_model,
            "squash": self._tools.squash,
            "representation": self._tools.write_representation,
            "export_temporal": self._tools.export,
        }
        actions.handle(run_script=self._open_script, validate_file=self._tools.validate_file, **self._handlers)
        workspace.history_read.connect(self._read_links)
        workspace.notes_changed.connect(self._update_actions)
        self._update_actions()

    def _read_links(self) -> None:
        source = self._workspace.source
        self._workspace.runner.read("links", "Reading the history", lambda _: list_links(source), self._take_links)

    def _take_links(self, links: list[Link]) -> None:
        self._links = links
        self._update_actions()

    def _own_link(self) -> Link | None:
        """Returns the link from the model on show to its schema."""
        for link in self._links:
            if link.instances == self._workspace.model:
                return link
        return None

    def _update_actions(self) -> None:
        model = self._workspace.model
        self._actions.grey(" ".join(self._handlers), greyed.no_versions(self._workspace))
        is_linked = any(model in (link.instances, link.schema) for link in self._links)
        unlinked = "This needs a model of instances. Show one, and choose Link this model to its schema."
        self._actions.grey("carry_over", greyed.unless(is_linked, unlinked))
        self._actions.grey(
            "view_under", greyed.no_versions(self._workspace) or greyed.unless(self._own_link(), unlinked)
        )

    def _open_script(self) -> None:
        workspace = self._workspace
        stop = workspace.stop(workspace.latest)

        def read(_task: Task) -> Lookup:
            return filled_lookup(ontology_at(workspace.source, stop))

        def show(lookup: Lookup) -> None:
            ScriptDialog(self._page, workspace, lookup, self._reach_of)

        workspace.runner.read("edit", "Reading the names", read, show)

    def _ask_for_link(self) -> None:
        workspace = self._workspace
        model = workspace.model
        if model is None:
            return
        link = self._own_link()
        others = {other.full_name: other for other in workspace.history.models if other != model}
        schemas = choice({"None": ""} | {name: name for name in others}, link.schema.full_name if link else None)
        every_version = QCheckBox("Carry over every version, and not the newest alone")
        every_version.setChecked(link is not None and link.every_version)

        def save(dialog: FormDialog) -> None:
            schema = others.get(schemas.currentData())
            work = partial(link_instances, workspace.source, model, schema, every_version=every_version.isChecked())
            workspace.change("Linking", lambda _: work(), dialog.finish, dialog.refuse)

        note = f"When the schema changes, {model.name} gets a matching version."
        if not others:
            note += " Add the schema as another model first, under Tools > Projects and models."
        fields = {"&Schema": schemas, "&Versions": every_version}
        FormDialog(self._page, f"The schema of {model.name}", "Link", fields, save, note)

    def _edit_annotations(self) -> None:
        workspace = self._workspace
        source = workspace.source
        link = self._own_link()
        schema = link.schema if link else workspace.model
        if schema is None:
            return

        def read(_task: Task) -> tuple[list[AnnotationSet], Lookup]:
            head = source.graph(schema).head
            state = state_of_version(source, head) if head else empty_state()
            return annotation_versions(source, schema), filled_lookup(state.ontology)

        def show(found: tuple[list[AnnotationSet], Lookup]) -> None:
            versions, lookup = found
            AnnotationsDialog(self._page, workspace, schema, versions, lookup)

        workspace.runner.read("edit", "Reading the annotations", read, show)

    def _carry_over(self, consent: Consent) -> None:
        workspace = self._workspace
        model = workspace.model

        def work(task: Task) -> object:
            return task.in_process(propagate, workspace.source, model, consent)

        def show(propagated: Propagated) -> None:
            if propagated.carried:
                workspace.said.emit(f"Saved {counted(len(propagated.carried), 'version')} of instances.")
            else:
                workspace.said.emit("The instances are up to date.")
            show_file_updates(self._page, propagated.file_updates)

        def fail(error: BaseException) -> None:
            if not ask_consent(self._page, error, self._carry_over, may_leave=False):
                workspace.runner.failed.emit("Carrying over", error)

        workspace.change("Carrying over", work, show, fail)
