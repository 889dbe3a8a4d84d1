"""The commands under Edit > Entity, which open a form and make its change in the working file."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.model.names import Names
from ontotrail.core.model.types import NO_IRI, StatementText
from ontotrail.core.verbs.browse import ontology_at
from ontotrail.core.verbs.edit import Edit, Step, edit_working_file, homes_of, redo_edit, suggested_name, undo_edit

from .. import greyed
from ..actions import Actions
from ..merge.under_way import MergeUnderWay
from ..tasks.runner import Task
from ..widgets.forms import FormDialog
from ..workspace.state import Reversible, Workspace
from .fields import filled_lookup
from .forms import EntityForms, Subject
from .undo import UndoStack

# For each action, the method that opens its form.
_FORMS = {
    "add_entity": EntityForms.add,
    "rename_entity": EntityForms.rename,
    "move_entity": EntityForms.move,
    "relocate_entity": EntityForms.relocate,
    "deprecate_entity": EntityForms.deprecate,
    "merge_entity": EntityForms.merge,
    "delete_entity": EntityForms.delete,
    "add_annotation": EntityForms.add_annotation,
    "add_axiom": EntityForms.add_axiom,
}


class EditCommands(QObject):
    """Handles the actions that edit the selected entity, and Undo and Redo."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions, merge: MergeUnderWay) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._undo_stack = UndoStack(page, workspace, actions, merge)
        if workspace.is_temporary:
            return
        actions.handle(**{name: partial(self._open_form, form) for name, form in _FORMS.items()})
        workspace.entity_changed.connect(self._update_actions)
        workspace.notes_changed.connect(self._update_actions)
        self._update_actions()

    def edit_statement(self, statement: StatementText) -> None:
        """Opens the form for one statement of the selected entity."""
        self._open_form(lambda forms: forms.edit_statement(statement))

    def _update_actions(self) -> None:
        workspace = self._workspace
        self._actions.grey(" ".join(_FORMS), greyed.cannot_edit(workspace) or greyed.no_entity(workspace))
        self._actions.grey("add_entity", greyed.cannot_edit(workspace))
        working = workspace.model.working_file if workspace.model else None
        self._actions["relocate_entity"].setVisible(working is not None and working.is_dir())

    def _open_form(self, form: Callable[[EntityForms], None]) -> None:
        """Reads the names that the form completes, off the painting thread, and then opens it."""
        workspace = self._workspace
        entity = workspace.entity or NO_IRI
        stop = workspace.stop(workspace.latest)
        language = workspace.naming.language

        def read(_task: Task) -> Subject:
            ontology = ontology_at(workspace.source, stop)
            name = Names(ontology, language=language)(entity) if entity else ""
            files = tuple(module.path for module in ontology.modules if not module.fault)
            homes = tuple(homes_of(entity, ontology.modules))
            return Subject(filled_lookup(ontology), entity, name, suggested_name(ontology), files, homes)

        def show(subject: Subject) -> None:
            form(EntityForms(self._page, workspace, subject, self._run))

        workspace.runner.read("edit", "Reading the names", read, show)

    def _run(self, dialog: FormDialog, step: Step) -> None:
        workspace = self._workspace
        model = workspace.model
        title = dialog.windowTitle()

        def work(task: Task) -> object:
            return task.in_process(edit_working_file, workspace.source, model, [step])

        def replay(verb: Callable[..., None], edit: Edit) -> Callable[[Task], object]:
            return lambda task: task.in_process(verb, workspace.source, model, edit)

        def show(edit: Edit) -> None:
            dialog.finish()
            workspace.did.emit(Reversible(title, replay(undo_edit, edit), replay(redo_edit, edit), edits_file=True))
            workspace.show_working_file()
            workspace.select_entity(edit.entity or workspace.entity)
            workspace.said.emit(f"{edit.outcome}. Save a version to keep it, or undo.")

        workspace.change("Editing the file", work, show, dialog.refuse)
