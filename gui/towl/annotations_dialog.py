"""The form for a schema's logical and physical annotations."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QListWidget, QPushButton, QWidget
from shiboken6 import isValid

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.lookup import Lookup
from ontotrail.core.store.records import Model
from ontotrail.core.towl.annotation_sets import AnnotationSet, annotate
from ontotrail.core.towl.annotations import Annotations, Component, Dimension, Existence, Item, Stamp, snapshot_item

from ..edit.fields import NameField
from ..widgets.dialogs import buttons, sentence
from ..widgets.forms import choice
from ..widgets.labels import label
from ..widgets.layouts import column, row, start_size
from ..workspace.state import Workspace

_TIMES = {"Valid time": Dimension.VALID, "Transaction time": Dimension.TRANSACTION, "Both times": Dimension.BOTH}
_OPTIONS: dict[str, dict[str, object]] = {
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
    """The two annotations of one target."""

    target: str
    component: Component = Component.ENTITY
    item: Item | None = None
    stamp: Stamp | None = None

    def __str__(self) -> str:
        return (self.target or "New") + f"  ({self.component}s)" * (self.component != Component.ENTITY)


def _entries(annotations: Annotations) -> list[Entry]:
    found: dict[tuple[str, Component], Entry] = {}
    both: list[Item | Stamp] = [*annotations.items, *annotations.stamps]
    for each in both:
        entry = found.setdefault((each.target.strip("/"), each.component), Entry(each.target, each.component))
        setattr(entry, "item" if isinstance(each, Item) else "stamp", each)
    return list(found.values())


class AnnotationsDialog(QDialog):
    def __init__(
        self, parent: QWidget, workspace: Workspace, schema: Model, sets: list[AnnotationSet], lookup: Lookup
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Temporal annotations of {schema.name}")
        self._workspace, self._schema, self._lookup, self._sets = workspace, schema, lookup, sets[::-1]
        self._entries: list[Entry] = []
        self._is_showing = False
        versions = choice(
            {f"{each.location}  ·  {day_text(each.valid_from)}": None for each in self._sets} or {"None yet": None}
        )
        versions.setAccessibleName("Start from")
        self.list, self.target = QListWidget(), NameField(workspace, lookup, "Such as /Person/nick")
        self.list.setAccessibleName("Annotated targets")
        self.target.setAccessibleName("Target")
        self._form, form = QWidget(), QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Target", self.target)
        self.fields: dict[str, QComboBox] = {}
        for title, options in _OPTIONS.items():
            box = self.fields[title.replace("&", "")] = choice(options)
            box.setAccessibleName(title.replace("&", ""))
            box.currentIndexChanged.connect(self._take)
            form.addRow(title, box)
        self._form.setLayout(form)
        add, self._remove_button = QPushButton("A&dd", autoDefault=False), QPushButton("&Remove", autoDefault=False)
        self.problem = label(look="error", wrap=True)
        left = column(versions, (self.list, 1), row(add, self._remove_button), spacing=6)
        parts = (
            label(_DEFAULTS, "muted", wrap=True),
            row(left, (self._form, 1), spacing=14),
            row((self.problem, 1), buttons(self, "Save")[0]),
        )
        self.setLayout(column(*parts, margin=14, spacing=10))
        start_size(self, 760, 440)
        add.clicked.connect(self._add)
        self._remove_button.clicked.connect(self._remove)
        self.target.textChanged.connect(self._take)
        self.list.currentRowChanged.connect(self._show)
        versions.currentIndexChanged.connect(self._start_from)
        self._start_from(0)
        self.open()

    def _start_from(self, position: int) -> None:
        self._entries = _entries(self._sets[position].annotations) if self._sets else []
        self._list(0)

    def _list(self, current: int) -> None:
        self.list.clear()
        self.list.addItems(list(map(str, self._entries)))
        self.list.setCurrentRow(min(current, len(self._entries) - 1))
        self._show()

    def _add(self) -> None:
        entity = self._workspace.entity
        target = f"/{self._lookup.spelling(entity)}" if entity and self._lookup.ontology.describes(entity) else "/"
        self._entries.append(Entry(target, item=Item(target)))
        self._list(len(self._entries))
        self.target.setFocus()

    def _remove(self) -> None:
        del self._entries[position := self.list.currentRow()]
        self._list(position)

    def _show(self) -> None:
        position = self.list.currentRow()
        is_chosen = 0 <= position < len(self._entries)
        self._form.setEnabled(is_chosen)
        self._remove_button.setEnabled(is_chosen)
        entry = self._entries[position] if is_chosen else Entry("")
        item, stamp, self._is_showing = entry.item or Item(""), entry.stamp or Stamp(""), True
        self.target.setPlainText(entry.target)
        values = (
            entry.component,
            item.dimension if entry.item else "",
            *item[3:],
            stamp.dimension if entry.stamp else "",
            *stamp[3:],
        )
        for box, options, value in zip(self.fields.values(), _OPTIONS.values(), values, strict=True):
            box.setCurrentIndex(list(options.values()).index(value))
        self._is_showing = False
        self._enable(entry)

    def _take(self) -> None:
        if self._is_showing or (position := self.list.currentRow()) < 0:
            return
        component, varies, is_event, is_constant, existence, stamped, is_step, is_expanded = (
            box.currentData() for box in self.fields.values()
        )
        entry = self._entries[position] = Entry(self.target.value, Component(component))
        if varies == Dimension.SNAPSHOT:
            entry.item = snapshot_item(entry.target, entry.component)
        elif varies:
            entry.item = Item(
                entry.target, entry.component, Dimension(varies), is_event, is_constant, Existence(existence)
            )
        if stamped:
            entry.stamp = Stamp(entry.target, entry.component, Dimension(stamped), is_step, is_expanded)
        self.list.item(position).setText(str(entry))
        self._enable(entry)

    def _enable(self, entry: Entry) -> None:
        for name in ("Lifetime", "Content", "Existence"):
            self.fields[name].setEnabled(bool(entry.item and entry.item.dimension.times))
        for name in ("Bounds", "Individuals"):
            self.fields[name].setEnabled(entry.stamp is not None)

    def accept(self) -> None:
        workspace, store, schema, entries = self._workspace, self._workspace.store, self._schema, self._entries
        annotations = Annotations(tuple(e.item for e in entries if e.item), tuple(e.stamp for e in entries if e.stamp))

        def finish(location: str | None) -> None:
            workspace.said.emit(f"Saved {location}." if location else "The annotations are the same as before.")
            if isValid(self):
                self.done(QDialog.DialogCode.Accepted)

        def refuse(error: BaseException) -> None:
            if isValid(self):
                self.problem.setText(sentence(error))

        workspace.change("Saving the annotations", lambda _: annotate(store, schema, annotations), finish, refuse)
