"""A hierarchy as a tree that is filled as it is opened. An entity appears under each of its parents."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont

from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.model import class_tree as browsing
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.progress import Progress

from ..changes.rows import mark_of
from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import DISPLAY, NO_PARENT, Index
from ..workspace.history import View

# Groups stand in a path where an entity would.
DEPRECATED = "deprecated"
_MORE = "more:"
# Qt asks about every child of an open row, so a very long list is split into groups.
_PAGE = 1000
Path = tuple[str, ...]


@dataclass(frozen=True)
class Listing:
    view: View
    hierarchy: Hierarchy
    top: list[str]
    deprecated: list[str]
    is_search: bool


def listing(view: View, hierarchy: Hierarchy, text: str, progress: Progress) -> Listing:
    ontology = view.comparison.new
    if text:
        return Listing(
            view,
            hierarchy,
            browsing.search(browsing.members(ontology, hierarchy), view.names, text, progress),
            [],
            True,
        )
    roots = browsing.by_name(browsing.roots(ontology, hierarchy), view.names)
    deprecated = [entity for entity in roots if ontology.is_deprecated(entity)]
    return Listing(
        view, hierarchy, [entity for entity in roots if not ontology.is_deprecated(entity)], deprecated, False
    )


class _Node:
    __slots__ = ("children", "key", "members", "parent", "position")

    def __init__(self, key: str, parent: _Node | None, position: int, members: list[str] | None = None) -> None:
        self.key, self.parent, self.position, self.members = key, parent, position, members
        self.children: list[_Node] | None = None


class SnapshotModel(QAbstractItemModel):
    def __init__(self, parent: QObject, font: QFont) -> None:
        super().__init__(parent)
        self.listing: Listing | None = None
        self._root = _Node("", None, 0, [])
        self._fonts = {(b, s): varied(font, bold=b, struck=s) for b in (False, True) for s in (False, True)}

    def load(self, listed: Listing) -> None:
        self.beginResetModel()
        self.listing, self._root = listed, _Node("", None, 0, listed.top)
        self.endResetModel()

    def _node(self, index: Index) -> _Node:
        node: _Node = index.internalPointer() if index.isValid() else self._root
        return node

    def _children(self, node: _Node) -> list[_Node]:
        if node.children is None and (listed := self.listing):
            members = node.members
            if members is None:
                below = listed.view.comparison.new.children(listed.hierarchy, node.key)
                members = browsing.by_name(below, listed.view.names)
            is_page = node.key.startswith(_MORE)
            groups = {f"{_MORE}{start}": members[start : start + _PAGE] for start in range(_PAGE, len(members), _PAGE)}
            if node is self._root and listed.deprecated:
                groups[DEPRECATED] = listed.deprecated
            entries = [(key, None) for key in (members if is_page else members[:_PAGE])]
            node.children = [_Node(key, node, n, inside) for n, (key, inside) in enumerate([*entries, *groups.items()])]
        return node.children or []

    def entity(self, index: Index) -> str | None:
        node = self._node(index)
        return node.key if node.members is None else None

    def path(self, index: Index) -> Path:
        keys, node = [], self._node(index)
        while node.parent:
            keys.append(node.key)
            node = node.parent
        return tuple(reversed(keys))

    def find(self, path: Path) -> QModelIndex:
        """Groups may be left out of the path."""
        node = self._root
        for key in path:
            while node.key != key or node is self._root:
                children = self._children(node)
                found = next((child for child in children if child.key == key), None)
                found = found or next((child for child in children if key in (child.members or ())), None)
                if found is None:
                    return QModelIndex()
                node = found
        return self.createIndex(node.position, 0, node) if path else QModelIndex()

    def index(self, row: int, column: int, parent: Index = NO_PARENT) -> QModelIndex:
        children = self._children(self._node(parent)) if parent.column() <= 0 else []
        return (
            self.createIndex(row, column, children[row])
            if 0 <= row < len(children) and 0 <= column < 2
            else QModelIndex()
        )

    def parent(self, index: Index = NO_PARENT) -> QModelIndex:  # type: ignore[override]
        above = self._node(index).parent
        return self.createIndex(above.position, 0, above) if above and above.parent else QModelIndex()

    def hasChildren(self, parent: Index = NO_PARENT) -> bool:
        node, listed = self._node(parent), self.listing
        if listed is None or parent.column() > 0:
            return False
        if node.members is not None:
            return bool(self._children(node) if node is self._root else node.members)
        return bool(listed.view.comparison.new.children(listed.hierarchy, node.key)) and not self._is_in_cycle(node)

    @staticmethod
    def _is_in_cycle(node: _Node) -> bool:
        above = node.parent
        while above and above.key != node.key:
            above = above.parent
        return above is not None

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        node = self._node(parent)
        if parent.column() > 0 or (node.children is None and not self.hasChildren(parent)):
            return 0
        return len(self._children(node))

    def columnCount(self, _parent: Index = NO_PARENT) -> int:
        return 2

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        node = self._node(index)
        if self.listing is None or role not in (DISPLAY, Qt.ItemDataRole.ForegroundRole, Qt.ItemDataRole.FontRole):
            return None
        view = self.listing.view
        if node.members is not None or index.column():
            return (
                self._aside(node, index.column())
                if role == DISPLAY
                else theme["muted"]
                if role == Qt.ItemDataRole.ForegroundRole
                else None
            )
        is_changed = view.old is not None and node.key in view.review
        mark = mark_of(view.review, node.key) if is_changed else Mark.UNCHANGED
        if role == DISPLAY:
            return f"{GLYPHS[mark]} {view.names(node.key)}".lstrip()
        if role == Qt.ItemDataRole.FontRole:
            return self._fonts[is_changed, view.comparison.new.is_deprecated(node.key)]
        return theme[mark if is_changed else "text"]

    def _aside(self, node: _Node, column: int) -> str:
        assert self.listing
        names = self.listing.view.names
        if node.members is None:
            return names.prefixed(node.key)
        if column:
            return f"{len(node.members):,}"
        return "Deprecated" if node.key == DEPRECATED else f"More, from {names(node.members[0])}"
