"""The Hierarchy tab: what the user has opened, folded and searched for, and the tools above the graph."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtWidgets import QMenu, QToolButton

from ontotrail.core.diagram.forest import TOP
from ontotrail.core.diagram.selection import OPENED_AT_ONCE, Wishes
from ontotrail.core.diagram.shapes import Box, Role
from ontotrail.core.diff.structural import PLACED
from ontotrail.core.files import replace_file
from ontotrail.core.phrases import counted

from ..actions import ENTITY_MENU, Actions
from ..widgets import dialogs
from ..widgets.hierarchy_chooser import HierarchyChooser
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .canvas import Canvas
from .content import Drawing, Request, draw
from .legend import Legend
from .painter import rectangle
from .pictures import picture

_ZOOM = 1.25


class HierarchyPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, follows_semantics=True)
        self._actions = actions
        self.wishes = Wishes()
        self.drawing: Drawing | None = None
        self._just_opened: str | None = None
        self.canvas = Canvas(self._describe)
        self.canvas.clicked.connect(self._click)
        self.canvas.opened.connect(self._open)
        self.canvas.folded.connect(self._fold)
        self.canvas.menu_wanted.connect(self._show_menu)
        self._resize_timer = QTimer(self, singleShot=True, interval=60)
        self._resize_timer.timeout.connect(self._refit)
        self.canvas.resized.connect(self._resize_timer.start)
        self.chooser = HierarchyChooser(PLACED)
        self.chooser.currentIndexChanged.connect(self._start_over)
        self.caption = ElidedLabel(look="muted")
        self.caption.setContentsMargins(6, 0, 0, 0)
        self.reset_button = QToolButton()
        self.reset_button.setText("Reset")
        self.reset_button.setToolTip("Undo all opening, folding and focusing")
        self.reset_button.setVisible(False)
        self.reset_button.clicked.connect(self._start_over)
        self.content = WithMessage(self.canvas)
        tools = map(actions.button, ("zoom_out", "zoom_in", "fit", "export_picture"))
        top = bar(
            self.chooser,
            actions.button("parallel", "Parallel"),
            actions.button("heat", "Activity"),
            (self.caption, 1),
            self.reset_button,
            *tools,
        )
        self._legend = Legend()
        self.setLayout(column(top, (self.content, 1), self._legend))
        pass_focus(self, self.canvas)
        actions.handle(zoom_in=partial(self.canvas.zoom, _ZOOM), zoom_out=partial(self.canvas.zoom, 1 / _ZOOM))
        actions.handle(fit=self.canvas.fit, parallel=self._switch_mode, export_picture=self._export)
        actions.handle(heat=self.invalidate)
        actions["export_picture"].setEnabled(False)
        workspace.filter_changed.connect(self.invalidate)
        workspace.entity_changed.connect(self._follow_entity)

    def present(self, view: View) -> None:
        is_parallel = self._actions["parallel"].isChecked()
        workspace, page = self.workspace, self.canvas.page
        filters = workspace.filter, replace(workspace.criteria, text=""), frozenset(workspace.notes.reviewers)
        history = workspace.history if self._actions["heat"].isChecked() else None
        request = Request(view, self.chooser.hierarchy, page, self.wishes, is_parallel, *filters, history)
        last = self.drawing
        self._legend.show_inferred(bool(view.review.semantics))
        self.workspace.runner.read("graph", "Drawing", lambda task: draw(request, last, task), self._show, live=True)

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop("graph")
        self.drawing = None
        self.caption.setText("")
        self.content.explain(reason)
        self._actions["export_picture"].setEnabled(False)

    def _refit(self) -> None:
        if self.drawing and self.drawing.request.page != self.canvas.page:
            self.invalidate()

    def _show(self, drawing: Drawing) -> None:
        before = self.drawing.diagram.entities() if self.drawing else {}
        self.drawing, boxes = drawing, drawing.diagram.entities()
        self.canvas.wheel_scrolls = drawing.request.is_parallel
        self.canvas.show_diagram(drawing.diagram, set(drawing.found))
        self.caption.setText(self._caption(drawing))
        self.reset_button.setVisible(replace(self.wishes, pinned=frozenset()) != Wishes())
        self.content.explain(
            "" if boxes else f"There are no {'changed ' * drawing.request.is_parallel}{self.chooser.noun} here."
        )
        self._actions["export_picture"].setEnabled(bool(boxes))
        if self._just_opened is not None and (new := [box for e, box in boxes.items() if e not in before]):
            self.canvas.reveal(
                QRectF(rectangle(new[0]).topLeft(), rectangle(new[min(len(new), 8) - 1]).bottomRight()).normalized()
            )
        elif first := next(
            (boxes[e] for e in (*drawing.found[:1], *drawing.request.wishes.pinned) if e in boxes), None
        ):
            self.canvas.reveal(rectangle(first))
        self._just_opened = None
        self._refit()

    def _caption(self, drawing: Drawing) -> str:
        boxes, marks = drawing.diagram.entities(), drawing.changed.marks
        if drawing.request.search:
            return f"{counted(len(drawing.found), 'match', 'matches')}, {len(boxes.keys() & drawing.found):,} in view"
        if drawing.request.history and not drawing.request.is_parallel:
            return "Shaded by how many versions changed each branch"
        if drawing.request.criteria:
            return f"{len(marks):,} changed; the filter of the Changes tab applies"
        if not marks:
            return f"None of the {self.chooser.noun} changed"
        shown = len(boxes.keys() & marks.keys())
        return f"{len(marks):,} changed" + (f", {shown:,} in view and the rest folded" if shown < len(marks) else "")

    def _describe(self, box: Box) -> str:
        if box.role is not Role.ENTITY or self.drawing is None:
            return box.hint
        names = self.drawing.request.view.names
        return f"{names(box.entity)}\n{names.prefixed(box.entity)}\n{box.mark}"

    def _wish(self, wishes: Wishes) -> None:
        self.wishes = wishes
        self.invalidate()

    def _start_over(self) -> None:
        self.canvas.look_at(QPointF(), 1.0)
        self._wish(Wishes())

    def _switch_mode(self) -> None:
        self.canvas.look_at(QPointF(), 1.0)
        self.invalidate()

    def _follow_entity(self) -> None:
        entity = self.workspace.entity
        self.canvas.select(entity)
        box = self.drawing.diagram.entities().get(entity or "") if self.drawing and self.isVisible() else None
        if box:
            self.canvas.reveal(rectangle(box))
        else:
            self._wish(replace(self.wishes, pinned=frozenset([entity] if entity else [])))

    def _click(self, box: Box) -> None:
        if box.role is Role.ENTITY:
            self.workspace.select_entity(box.entity)
        elif box.role is Role.FOLD:
            self._open(box)
        elif self.drawing:
            self._wish(
                replace(
                    self.wishes,
                    unskipped=self.wishes.unskipped.union(self.drawing.changed.tree.path(box.entity)),
                    pinned=self.wishes.pinned | {box.entity},
                )
            )

    def _open(self, box: Box) -> None:
        wishes, self._just_opened = self.wishes, box.entity
        if box.entity in wishes.folded:
            self._wish(replace(wishes, folded=wishes.folded - {box.entity}))
        else:
            self._wish(
                replace(wishes, opened={**wishes.opened, box.entity: wishes.opened.get(box.entity, 0) + OPENED_AT_ONCE})
            )

    def _fold(self, box: Box) -> None:
        self._wish(replace(self.wishes, folded=self.wishes.folded | {box.entity}))

    def focus_on(self, entity: str) -> None:
        self.canvas.look_at(QPointF(), 1.0)
        self._wish(Wishes(root=entity))

    def _show_menu(self, box: Box, position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if not self.canvas.wheel_scrolls:
            menu.addAction("Show more children", partial(self._open, box))
            menu.addAction("Fold", partial(self._fold, box))
        menu.addAction("Focus on this branch", partial(self.focus_on, box.entity))
        if self.wishes.root:
            menu.addAction("Show all branches", partial(self.focus_on, TOP))
        if self.workspace.can_edit:
            self.workspace.select_entity(box.entity)
            self._actions.fill(menu, f"| {ENTITY_MENU}")
        menu.popup(position)

    def _export(self) -> None:
        kinds = "PNG picture (*.png);;SVG drawing (*.svg)"
        if self.drawing and (path := dialogs.choose_target(self, "Export the graph", Path("hierarchy"), kinds)):
            data = picture(
                self.drawing.diagram, self.canvas.font(), self.logicalDpiY(), as_svg=path.suffix.lower() == ".svg"
            )
            said = self.workspace.said
            self.workspace.change(
                "Exporting", lambda _: replace_file(path, data), lambda _: said.emit(f"Wrote {path}.")
            )
