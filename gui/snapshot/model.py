"""A hierarchy as a tree that is filled as it is opened. An entity appears under each of its parents."""

from __future__ import annotations

from itertools import product
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont

from ontotrail.core.diagram.marks import mark_of
from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.model.class_tree import by_name
from ontotrail.core.model.types import Iri, as_iri
from ontotrail.core.verbs.browse import View

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import DISPLAY, NO_PARENT, Index
from .listing import Listing

# The keys of the rows from the top down to one row.
TreePath = tuple[str, ...]

# The keys of groups, which stand in a path where an entity would.
_DEPRECATED = "deprecated"
_MORE = "more:"
# Qt asks about every child of an open row, so a very long list is split into groups.
_GROUP_SIZE = 1000
# The name, and beside it the identifier or the size of a group.
_COLUMNS = 2
_COLOUR = Qt.ItemDataRole.ForegroundRole
_FONT = Qt.ItemDataRole.FontRole


class _Node:
    """A row: an entity, or a group if it has `members`. Its children are made when they are first asked for."""

    __slots__ = ("children", "key", "members", "parent", "position")

    def __init__(self, key: str, parent: _Node | None, position: int, members: list[Iri] | None = None) -> None:
        self.key = key
        self.parent = parent
        self.position = position
        self.members = members
        self.children: list[_Node] | None = None

    @property
    def entity(self) -> Iri:
        """The key of a row that is no group."""
        return as_iri(self.key)

    def repeats_an_ancestor(self) -> bool:
        above = self.parent
        while above and above.key != self.key:
            above = above.parent
        return above is not None


class SnapshotModel(QAbstractItemModel):
    """The rows of a `Listing`, with the entities that changed marked."""

    def __init__(self, parent: QObject, font: QFont) -> None:
        super().__init__(parent)
        self.listing: Listing | None = None
        self._root = _Node("", None, 0, members=[])
        self._fonts = {}
        for is_bold, is_struck in product((False, True), repeat=2):
            self._fonts[is_bold, is_struck] = varied(font, bold=is_bold, struck=is_struck)

    def load(self, listing: Listing) -> None:
        self.beginResetModel()
        self.listing = listing
        self._root = _Node("", None, 0, members=listing.top)
        self.endResetModel()

    def _node(self, index: Index) -> _Node:
        if not index.isValid():
            return self._root
        node: _Node = index.internalPointer()
        return node

    def _index_of(self, node: _Node | None) -> QModelIndex:
        if node is None or node.parent is None:
            return QModelIndex()
        return self.createIndex(node.position, 0, node)

    def _children(self, node: _Node) -> list[_Node]:
        if node.children is None and self.listing:
            node.children = self._make_children(node, self.listing)
        return node.children or []

    def _make_children(self, node: _Node, listing: Listing) -> list[_Node]:
        members = node.members
        if members is None:
            members = by_name(listing.children(node.entity), listing.view.names)
        children = [_Node(entity, node, position) for position, entity in enumerate(members[:_GROUP_SIZE])]
        for start in range(_GROUP_SIZE, len(members), _GROUP_SIZE):
            children.append(_Node(f"{_MORE}{start}", node, len(children), members[start : start + _GROUP_SIZE]))
        if node is self._root and listing.deprecated:
            children.append(_Node(_DEPRECATED, node, len(children), listing.deprecated))
        return children

    def entity(self, index: Index) -> Iri | None:
        """Returns the entity of a row, or None for a group."""
        node = self._node(index)
        if node.members is not None:
            return None
        return node.entity

    def path(self, index: Index) -> TreePath:
        keys = []
        node = self._node(index)
        while node.parent:
            keys.append(node.key)
            node = node.parent
        return tuple(reversed(keys))

    def find(self, path: TreePath) -> QModelIndex:
        """Returns the row at the end of a path, or an invalid index. Groups may be left out of the path."""
        node = self._root
        for key in path:
            child = self._find_child(node, key)
            if child is None:
                return QModelIndex()
            node = child
        return self._index_of(node)

    def _find_child(self, node: _Node, key: str) -> _Node | None:
        for child in self._children(node):
            if child.key == key:
                return child
            if child.members and key in child.members:
                return self._find_child(child, key)
        return None

    def index(self, row: int, column: int, parent: Index = NO_PARENT) -> QModelIndex:
        if parent.column() > 0:
            return QModelIndex()
        children = self._children(self._node(parent))
        if 0 <= row < len(children) and 0 <= column < _COLUMNS:
            return self.createIndex(row, column, children[row])
        return QModelIndex()

    def parent(self, index: Index = NO_PARENT) -> QModelIndex:  # type: ignore[override]
        return self._index_of(self._node(index).parent)

    def hasChildren(self, parent: Index = NO_PARENT) -> bool:
        if self.listing is None or parent.column() > 0:
            return False
        node = self._node(parent)
        if node is self._root:
            return bool(self._children(node))
        if node.members is not None:
            return bool(node.members)
        # A cycle ends at the row where it comes round.
        return bool(self.listing.children(node.entity)) and not node.repeats_an_ancestor()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        node = self._node(parent)
        if parent.column() > 0 or (node.children is None and not self.hasChildren(parent)):
            return 0
        return len(self._children(node))

    def columnCount(self, _parent: Index = NO_PARENT) -> int:
        return _COLUMNS

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if self.listing is None or role not in (DISPLAY, _COLOUR, _FONT):
            return None
        node = self._node(index)
        if node.members is None and index.column() == 0:
            return self._name_data(self.listing.view, node.entity, role)
        if role == DISPLAY:
            return _muted_text(self.listing.view, node, index.column())
        if role == _COLOUR:
            return theme["muted"]
        return None

    def _name_data(self, view: View, entity: Iri, role: int) -> Any:
        mark = Mark.UNCHANGED
        is_changed = view.old is not None and entity in view.review
        if is_changed:
            mark = mark_of(view.review, entity)
        if role == DISPLAY:
            return f"{GLYPHS[mark]} {view.names(entity)}".lstrip()
        if role == _FONT:
            return self._fonts[is_changed, view.comparison.new.is_deprecated(entity)]
        return theme[mark if is_changed else "text"]


def _muted_text(view: View, node: _Node, column: int) -> str:
    """Returns an entity's identifier, or a group's title or size."""
    if node.members is None:
        return view.names.prefixed(node.entity)
    if column > 0:
        return f"{len(node.members):,}"
    if node.key == _DEPRECATED:
        return "Deprecated"
    return f"More, from {view.names(node.members[0])}"
