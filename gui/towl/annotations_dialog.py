"""The form for a schema's logical and physical annotations."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QListWidget, QPushButton, QWidget
from shiboken6 import isValid

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.store.records import Model
from ontotrail.core.verbs.towl_annotations import (
    Annotations,
    AnnotationSet,
    Component,
    Dimension,
    Existence,
    Item,
    Stamp,
    save_annotations,
    snapshot_item,
)

from ..edit.fields import NameField
from ..greyed import grey_widget, unless
from ..widgets.dialogs import buttons, sentence
from ..widgets.forms import choice
from ..widgets.labels import label
from ..widgets.layouts import column, row, start_size
from ..workspace.state import Workspace

_TIMES = {"Valid time": Dimension.VALID, "Transaction time": Dimension.TRANSACTION, "Both times": Dimension.BOTH}
# For each field, its choices with their values. An empty value means that there is no such annotation.
_CHOICES: dict[str, dict[str, object]] = {
    "&Applies to": {
        "The entity": Component.ENTITY,
        "Its axioms": Component.AXIOM,
        "Its expressions": Component.EXPRESSION,
    },
    "&Varies in": {**_TIMES, "Never: a snapshot": Dimension.SNAPSHOT, "Not said here": ""},
    "&Lifetime": {"A state, which lasts": False, "An event, at one instant": True},
    "&Content": {"Varying": False, "Constant": True},
    "&Existence": {
        "Varying": Existence.VARYING,
        "Varying, but never coming back": Existence.WITHOUT_GAPS,
        "Constant": Existence.CONSTANT,
    },
    "Time&stamp": {"None here": "", **_TIMES},
    "&Bounds": {"Begin and end": False, "Begin alone": True},
    "&Individuals": {"Nested inside": True, "Referred to": False},
}
_DEFAULTS = (
    "With no annotations anything may change. Once an entity has one, the properties of linked instances that none "
    "covers are static; the target / covers all. With no timestamp, the root of a squashed document has both times."
)


@dataclass
class Entry:
    """The logical and the physical annotation of one target."""

    target: str
    component: Component = Component.ENTITY
    item: Item | None = None
    stamp: Stamp | None = None

    def __str__(self) -> str:
        text = self.target or "New"
        if self.component != Component.ENTITY:
            text += f"  ({self.component}s)"
        return text

    def field_values(self) -> dict[str, object]:
        """Returns the value of each field of the form. Those of a missing annotation are the defaults."""
        item = self.item or Item("")
        stamp = self.stamp or Stamp("")
        return {
            "Applies to": self.component,
            "Varies in": item.dimension if self.item else "",
            "Lifetime": item.is_event,
            "Content": item.has_constant_content,
            "Existence": item.existence,
            "Timestamp": stamp.dimension if self.stamp else "",
            "Bounds": stamp.is_step,
            "Individuals": stamp.is_expanded,
        }


def _entries_of(annotations: Annotations) -> list[Entry]:
    entries: dict[tuple[str, Component], Entry] = {}

    def entry_for(annotation: Item | Stamp) -> Entry:
        identity = (annotation.target.strip("/"), annotation.component)
        return entries.setdefault(identity, Entry(annotation.target, annotation.component))

    for item in annotations.items:
        entry_for(item).item = item
    for stamp in annotations.stamps:
        entry_for(stamp).stamp = stamp
    return list(entries.values())


class AnnotationsDialog(QDialog):
    """Lists the annotated targets beside a form for the selected one. It opens as soon as it is made."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, schema: Model, versions: list[AnnotationSet], lookup: Lookup
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Temporal annotations of {schema.name}")
        self._workspace = workspace
        self._schema = schema
        self._lookup = lookup
        self._newest_first = versions[::-1]
        self._entries: list[Entry] = []
        # While the form is being filled, its signals are not the user's edits.
        self._is_filling = False

        self.target = NameField(workspace, lookup, "Such as /Person/nick")
        self.target.setAccessibleName("Target")
        self.target.textChanged.connect(self._read_form)
        self.fields: dict[str, QComboBox] = {}
        self._form = self._make_form()
        self.list = QListWidget()
        self.list.setAccessibleName("Annotated targets")
        self.list.currentRowChanged.connect(self._fill_form)
        self._remove_button = QPushButton("&Remove", autoDefault=False)
        self._remove_button.clicked.connect(self._remove_entry)
        self.problem = label(look="error", wrap=True)

        self._lay_out()
        self._start_from(0)
        self.open()

    def _make_form(self) -> QWidget:
        layout = QFormLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow("&Target", self.target)
        for caption, choices in _CHOICES.items():
            name = caption.replace("&", "")
            box = choice(choices)
            box.setAccessibleName(name)
            box.currentIndexChanged.connect(self._read_form)
            layout.addRow(caption, box)
            self.fields[name] = box
        form = QWidget()
        form.setLayout(layout)
        return form

    def _lay_out(self) -> None:
        titles = [f"{version.location}  ·  {day_text(version.valid_from)}" for version in self._newest_first]
        versions = choice(dict.fromkeys(titles or ["None yet"]))
        versions.setAccessibleName("Start from")
        versions.currentIndexChanged.connect(self._start_from)
        add_button = QPushButton("A&dd", autoDefault=False)
        add_button.clicked.connect(self._add_entry)
        button_box, _ = buttons(self, "Save")

        left = column(versions, (self.list, 1), row(add_button, self._remove_button), spacing=6)
        middle = row(left, (self._form, 1), spacing=14)
        bottom = row((self.problem, 1), button_box)
        self.setLayout(column(label(_DEFAULTS, "muted", wrap=True), middle, bottom, margin=14, spacing=10))
        start_size(self, 760, 440)

    def _start_from(self, position: int) -> None:
        if self._newest_first:
            self._entries = _entries_of(self._newest_first[position].annotations)
        self._list_entries(0)

    def _list_entries(self, selected: int) -> None:
        self.list.clear()
        self.list.addItems(list(map(str, self._entries)))
        self.list.setCurrentRow(min(selected, len(self._entries) - 1))
        self._fill_form()

    def _add_entry(self) -> None:
        entity = self._workspace.entity
        target = "/"
        if entity and self._lookup.ontology.describes(entity):
            target += self._lookup.spelling(entity)
        self._entries.append(Entry(target, item=Item(target)))
        self._list_entries(len(self._entries) - 1)
        self.target.setFocus()

    def _remove_entry(self) -> None:
        position = self.list.currentRow()
        del self._entries[position]
        self._list_entries(position)

    def _fill_form(self) -> None:
        position = self.list.currentRow()
        has_selection = 0 <= position < len(self._entries)
        for widget in (self._form, self._remove_button):
            grey_widget(widget, unless(has_selection, "Select an entry in the list first, or add one."))
        entry = self._entries[position] if has_selection else Entry("")
        values = entry.field_values()
        self._is_filling = True
        self.target.setPlainText(entry.target)
        for caption, choices in _CHOICES.items():
            name = caption.replace("&", "")
            self.fields[name].setCurrentIndex(list(choices.values()).index(values[name]))
        self._is_filling = False
        self._enable_fields(entry)

    def _read_form(self) -> None:
        position = self.list.currentRow()
        if self._is_filling or position < 0:
            return
        entry = self._entry_in_form()
        self._entries[position] = entry
        self.list.item(position).setText(str(entry))
        self._enable_fields(entry)

    def _entry_in_form(self) -> Entry:
        values = {name: box.currentData() for name, box in self.fields.items()}
        entry = Entry(self.target.value, Component(values["Applies to"]))
        if values["Varies in"] == Dimension.SNAPSHOT:
            entry.item = snapshot_item(entry.target, entry.component)
        elif values["Varies in"]:
            entry.item = Item(
                target=entry.target,
                component=entry.component,
                dimension=Dimension(values["Varies in"]),
                is_event=values["Lifetime"],
                has_constant_content=values["Content"],
                existence=Existence(values["Existence"]),
            )
        if values["Timestamp"]:
            entry.stamp = Stamp(
                target=entry.target,
                component=entry.component,
                dimension=Dimension(values["Timestamp"]),
                is_step=values["Bounds"],
                is_expanded=values["Individuals"],
            )
        return entry

    def _enable_fields(self, entry: Entry) -> None:
        varies = entry.item is not None and bool(entry.item.dimension.times)
        for name in ("Lifetime", "Content", "Existence"):
            grey_widget(self.fields[name], unless(varies, "Choose a time under “Varies in” first."))
        for name in ("Bounds", "Individuals"):
            grey_widget(self.fields[name], unless(entry.stamp is not None, "Choose a time under “Timestamp” first."))

    def accept(self) -> None:
        source = self._workspace.source
        schema = self._schema
        annotations = Annotations(
            items=tuple(entry.item for entry in self._entries if entry.item),
            stamps=tuple(entry.stamp for entry in self._entries if entry.stamp),
        )
        self._workspace.change(
            "Saving the annotations",
            lambda _: save_annotations(source, schema, annotations),
            self._finish,
            self._refuse,
        )

    def _finish(self, location: str | None) -> None:
        self._workspace.said.emit(f"Saved {location}." if location else "The annotations are the same as before.")
        if isValid(self):
            self.done(QDialog.DialogCode.Accepted)

    def _refuse(self, error: BaseException) -> None:
        if isValid(self):
            self.problem.setText(sentence(error))
