"""The Hierarchy tab: what the user has opened, folded and searched for, and the tools above the graph."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QRectF, Qt, QTimer
from PySide6.QtWidgets import QMenu, QToolButton

from ontotrail.core.diagram.shapes import Box, Role
from ontotrail.core.model.spanning_tree import TOP
from ontotrail.core.model.types import Iri
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.diagram import DRAWN_HIERARCHIES, DiagramOptions, DiagramRequest, DiagramView, draw_diagram
from ontotrail.core.verbs.output import Written, write_output

from .. import greyed
from ..actions import ENTITY_MENU, Actions
from ..widgets import dialogs
from ..widgets.hierarchy_chooser import HierarchyChooser
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..widgets.notices import show_written
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .canvas import Canvas
from .legend import Legend
from .painter import rectangle
from .pictures import Picture

_ZOOM_STEP = 1.25
_RESIZE_DELAY_MILLISECONDS = 60
# After a fold opens, the canvas scrolls far enough to show this many of the new boxes.
_MOST_REVEALED = 8
_MOST_DESCRIBED = 6


class HierarchyPanel(Panel):
    """Asks for a diagram of the selected versions whenever they, the options or the size of the tab change."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace, follows_semantics=True)
        self._actions = actions
        self.options = DiagramOptions()
        # The diagram on the canvas, and the versions that it shows.
        self.drawing: DiagramView | None = None
        self.drawn_view: View | None = None
        self._has_just_opened = False
        self._make_canvas()
        self._make_layout()
        actions.handle(
            zoom_in=partial(self.canvas.zoom, _ZOOM_STEP),
            zoom_out=partial(self.canvas.zoom, 1 / _ZOOM_STEP),
            fit=self.canvas.fit,
            parallel=self._switch_mode,
            heat=self.invalidate,
            export_picture=self._export,
        )
        actions.grey("export_picture", "Open the Hierarchy tab first, which draws the graph.")
        workspace.filter_changed.connect(self.invalidate)
        workspace.more_read.connect(self._shade_anew)
        workspace.entity_changed.connect(self._follow_entity)

    def _make_canvas(self) -> None:
        self.canvas = Canvas(self._describe)
        self.canvas.clicked.connect(self._click)
        self.canvas.opened.connect(self._open)
        self.canvas.folded.connect(self._fold)
        self.canvas.menu_wanted.connect(self._show_menu)
        self._resize_timer = QTimer(self, singleShot=True, interval=_RESIZE_DELAY_MILLISECONDS)
        self._resize_timer.timeout.connect(self._redraw_if_resized)
        self.canvas.resized.connect(self._resize_timer.start)

    def _make_layout(self) -> None:
        self.chooser = HierarchyChooser(DRAWN_HIERARCHIES)
        self.chooser.currentIndexChanged.connect(self._reset)
        self.caption = ElidedLabel(look="muted")
        self.caption.setContentsMargins(6, 0, 0, 0)
        self.reset_button = QToolButton()
        self.reset_button.setText("Reset")
        self.reset_button.setToolTip("Undo all opening, folding and focusing")
        self.reset_button.setVisible(False)
        self.reset_button.clicked.connect(self._reset)
        self.content = WithMessage(self.canvas)
        self._legend = Legend()
        button = self._actions.button
        tools = bar(
            self.chooser,
            button("parallel", "Parallel"),
            button("heat", "Activity"),
            (self.caption, 1),
            self.reset_button,
            *map(button, ("zoom_out", "zoom_in", "fit", "export_picture")),
        )
        self.setLayout(column(tools, (self.content, 1), self._legend))
        pass_focus(self, self.canvas)

    def present(self, view: View) -> None:
        workspace = self.workspace
        request = DiagramRequest(
            review=view.review,
            hierarchy=self.chooser.hierarchy,
            page=self.canvas.page,
            options=self.options,
            is_parallel=self._actions["parallel"].isChecked(),
            titles=view.titles,
            search=workspace.filter,
            criteria=replace(workspace.criteria, text=""),
            reviewed=frozenset(workspace.notes.reviewers),
        )
        if self._actions["heat"].isChecked():
            request = replace(request, versions_touching=workspace.history.touching)
            if workspace.unread_note:
                workspace.said.emit(f"The shading counts only the commits that are read. {workspace.unread_note}")
        self._legend.show_inferred(bool(view.review.semantics))
        work = partial(draw_diagram, request, self.drawing)
        workspace.runner.read("graph", "Drawing", work, partial(self._show, view), live=True)

    def _shade_anew(self) -> None:
        if self._actions["heat"].isChecked() and not self.workspace.history.unread:
            self.workspace.said.emit("The shading now counts all commits.")
            self.invalidate()

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop("graph")
        self.drawing = None
        self.drawn_view = None
        self.caption.setText("")
        self.content.explain(reason)
        self._actions.grey("export_picture", "There is no graph to export.")

    def _redraw_if_resized(self) -> None:
        if self.drawing and self.drawing.request.page != self.canvas.page:
            self.invalidate()

    def _show(self, view: View, drawing: DiagramView) -> None:
        shown_before = self.canvas.diagram.entities()
        self.drawing = drawing
        self.drawn_view = view
        boxes = drawing.diagram.entities()
        self.canvas.wheel_scrolls = drawing.request.is_parallel
        self.canvas.show_diagram(drawing.diagram, set(drawing.matches))
        self.caption.setText(_caption(drawing, self.chooser.noun))
        # Pinning follows the selection, and is nothing that the user would want to undo.
        self.reset_button.setVisible(replace(self.options, pinned=frozenset()) != DiagramOptions())
        if boxes:
            self.content.explain("")
        elif drawing.request.is_parallel:
            self.content.explain(f"There are no changed {self.chooser.noun} here.")
        else:
            self.content.explain(f"There are no {self.chooser.noun} here.")
        self._actions.grey("export_picture", greyed.unless(boxes, "The graph is empty."))
        self._scroll_to_interest(drawing, boxes, shown_before)
        self._has_just_opened = False
        self._redraw_if_resized()

    def _scroll_to_interest(self, drawing: DiagramView, boxes: dict[Iri, Box], shown_before: Collection[Iri]) -> None:
        """Brings into view what a fold has just revealed, or else the best match or the selected entity."""
        if self._has_just_opened:
            new = [box for entity, box in boxes.items() if entity not in shown_before][:_MOST_REVEALED]
            if new:
                self.canvas.reveal(QRectF(rectangle(new[0]).topLeft(), rectangle(new[-1]).bottomRight()).normalized())
                return
        for entity in (*drawing.matches[:1], *drawing.request.options.pinned):
            if entity in boxes:
                self.canvas.reveal(rectangle(boxes[entity]))
                return

    def _describe(self, box: Box) -> str:
        if box.role is not Role.ENTITY or self.drawn_view is None:
            return box.hint
        review = self.drawn_view.review
        lines = [review.names(box.entity), review.names.prefixed(box.entity)]
        changes = review.changes(box.entity) if box.entity in review else []
        lines += [f"{change.kind.words}: {change.summary}" for change in changes[:_MOST_DESCRIBED]]
        if len(changes) > _MOST_DESCRIBED:
            lines.append(f"and {len(changes) - _MOST_DESCRIBED:,} more")
        return "\n".join(lines)

    def _set_options(self, options: DiagramOptions) -> None:
        self.options = options
        self.invalidate()

    def _reset(self) -> None:
        self.focus_on(TOP)

    def focus_on(self, entity: Iri) -> None:
        """Draws one branch alone, or all of them for `TOP`, and forgets what was opened and folded."""
        self.canvas.reset_view()
        self._set_options(DiagramOptions(root=entity))

    def _switch_mode(self) -> None:
        self.canvas.reset_view()
        self.invalidate()

    def _follow_entity(self) -> None:
        entity = self.workspace.entity
        self.canvas.select(entity)
        if not entity:
            self._set_options(replace(self.options, pinned=frozenset()))
        elif self.drawing and self.isVisible() and (box := self.drawing.diagram.entities().get(entity)):
            self.canvas.reveal(rectangle(box))
        else:
            self._set_options(replace(self.options, pinned=frozenset([entity])))

    def _click(self, box: Box) -> None:
        if box.role is Role.ENTITY:
            self.workspace.select_entity(box.entity)
        elif box.role is Role.FOLD:
            self._open(box)
        elif self.drawing:
            self._set_options(self.options.with_path_shown(box.entity, self.drawing.ancestors(box.entity)))

    def _open(self, box: Box) -> None:
        self._has_just_opened = True
        self._set_options(self.options.with_opened(box.entity))

    def _fold(self, box: Box) -> None:
        self._set_options(self.options.with_folded(box.entity))

    def _show_menu(self, box: Box, position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.drawing and not self.drawing.request.is_parallel:
            menu.addAction("Show more children", partial(self._open, box))
            menu.addAction("Fold", partial(self._fold, box))
        menu.addAction("Focus on this branch", partial(self.focus_on, box.entity))
        if self.options.root != TOP:
            menu.addAction("Show all branches", partial(self.focus_on, TOP))
        if self.workspace.can_edit:
            self.workspace.select_entity(box.entity)
            self._actions.fill(menu, f"| {ENTITY_MENU}")
        menu.popup(position)

    def _export(self) -> None:
        if self.drawing is None:
            return
        picture = Picture(self.drawing.diagram, self.canvas.font(), self.logicalDpiY())
        kinds = "PNG picture (*.png);;SVG drawing (*.svg)"
        path = dialogs.choose_target(self, "Export the graph", Path("hierarchy"), kinds)
        if not path:
            return
        if path.suffix.lower() == ".svg":
            data = picture.svg()
        else:
            data = picture.png()
        source = self.workspace.source
        self.workspace.change(
            "Exporting", lambda _: write_output(path, data, source=source, kind="picture"), self._report_export
        )

    def _report_export(self, written: Written) -> None:
        self.workspace.said.emit(f"Wrote {written.path}.")
        show_written(self, written)


def _caption(drawing: DiagramView, noun: str) -> str:
    drawn = drawing.diagram.entities().keys()
    changed = len(drawing.marks)
    if drawing.request.search:
        return f"{counted(len(drawing.matches), 'match', 'matches')}, {len(drawn & drawing.matches):,} in view"
    if drawing.is_shaded:
        return "Shaded by how many versions changed each branch"
    if drawing.among is not None:
        return (
            f"The filter leaves {len(drawing.among):,} of {changed:,} changed, {len(drawn & drawing.among):,} in view"
        )
    if not changed:
        return f"None of the {noun} changed"
    in_view = len(drawn & drawing.marks.keys())
    if reworded := drawing.folded_rewordings:
        if reworded == changed - in_view:
            return f"{changed:,} changed, {in_view:,} in view; the rest are only reworded, and folded"
        return f"{changed:,} changed, {in_view:,} in view and the rest folded, {reworded:,} of them only reworded"
    if in_view < changed:
        return f"{changed:,} changed, {in_view:,} in view and the rest folded"
    return f"{changed:,} changed"
