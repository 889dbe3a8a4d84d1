"""Lists, creates, renames and removes projects and models."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QInputDialog, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from ontotrail.core.store.records import Model, Project
from ontotrail.core.verbs.models import checked_name, create_model, create_project, remove

from ..greyed import grey_widget, unless
from ..widgets.labels import label
from ..widgets.layouts import column, row, start_size
from ..workspace.state import Workspace
from .details_dialog import edit_details

_IRI = Qt.ItemDataRole.UserRole


class ModelsDialog(QDialog):
    """A tree of the projects with their models, and a button for each thing to do to one."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle("Projects and models")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Projects and models")
        self.tree.setHeaderLabels(["Name", "Working file or folder"])
        self.tree.setColumnWidth(0, 200)
        self.tree.itemActivated.connect(self._show_model)
        self.tree.currentItemChanged.connect(self._enable)
        verbs: dict[str, Callable[[], object]] = {
            "Show": self._show_model,
            "New project…": self._new_project,
            "New model…": self._new_model,
            "Rename and describe…": self._edit,
            "Remove": self._remove,
            "Close": self.close,
        }
        self.buttons: dict[str, QPushButton] = {}
        for text, verb in verbs.items():
            self.buttons[text] = QPushButton(text, autoDefault=False)
            self.buttons[text].clicked.connect(verb)
        *others, close = self.buttons.values()
        hint = "A model is one ontology, and a project groups models. Edit > Undo brings back what you remove."
        body = row((self.tree, 1), column(*others, None, close, spacing=6), spacing=10)
        self.setLayout(column(label(hint, "muted", wrap=True), body, margin=14, spacing=10))
        start_size(self, 680, 380)
        workspace.history_changed.connect(self._list)
        self._list()

    def _list(self) -> None:
        history = self._workspace.history
        self.tree.clear()
        groups = {}
        for project in history.projects:
            groups[project.name] = QTreeWidgetItem(self.tree, [project.name])
            groups[project.name].setData(0, _IRI, project.iri)
        for model in history.models:
            item = QTreeWidgetItem(groups[model.project], [model.name, str(model.working_file or "")])
            item.setData(0, _IRI, model.iri)
            if model == self._workspace.model:
                self.tree.setCurrentItem(item)
        self.tree.expandAll()
        self._enable()

    @property
    def _current(self) -> Project | Model | None:
        item = self.tree.currentItem()
        if item is None:
            return None
        history = self._workspace.history
        listed: list[Project | Model] = [*history.projects, *history.models]
        for each in listed:
            if each.iri == item.data(0, _IRI):
                return each
        return None

    def _enable(self) -> None:
        grey_widget(self.buttons["Show"], unless(isinstance(self._current, Model), "Select a model first."))
        for text in ("Rename and describe…", "Remove"):
            grey_widget(self.buttons[text], unless(self._current is not None, "Select a project or a model first."))

    def _show_model(self) -> None:
        if isinstance(model := self._current, Model):
            self._workspace.show_model(model.iri)
            self.close()

    def _ask_name(self, title: str, create: Callable[[str], object]) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(title)
        dialog.setLabelText("Name")
        dialog.textValueSelected.connect(lambda name: self._workspace.change(title, lambda _: create(name)))
        dialog.open()

    def _new_project(self) -> None:
        self._ask_name("New project", partial(create_project, self._workspace.source))

    def _new_model(self) -> None:
        source, current = self._workspace.source, self._current
        project = ""
        if isinstance(current, Model):
            project = current.project
        elif current:
            project = current.name
        # Checked by itself, so that a slash in the name is not taken to end a project's.
        self._ask_name("New model", lambda name: create_model(source, f"{project}/{checked_name(name, 'model')}"))

    def _edit(self) -> None:
        if item := self._current:
            edit_details(self, self._workspace, item)

    def _remove(self) -> None:
        source = self._workspace.source
        if item := self._current:
            self._workspace.change("Removing", lambda _: remove(source, item))
