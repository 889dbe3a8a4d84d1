"""The Services tab: the categories, their services in rank, and why the selected one has its place."""

from __future__ import annotations

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFrame, QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from ontotrail.core import OntotrailError
from ontotrail.core.history.dates import day_text, moment_of
from ontotrail.core.history.refs import find
from ontotrail.core.phrases import counted
from ontotrail.core.services.registry import Rating
from ontotrail.core.services.selection import Criterion, Placed
from ontotrail.core.services.units import measure_of

from ..entity.browser import Browser
from ..theme import theme
from ..widgets.dialogs import sentence
from ..widgets.forms import line
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus, splitter
from ..widgets.models import TextTable
from ..widgets.tables import fit_columns, plain_table
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from . import forms
from .jobs import Listing, Wish, listing
from .plot import Curve, RatingPlot

_TERM = Qt.ItemDataRole.UserRole
_OTHER_CURVES = 8


def _why(placed: Placed, ratings: dict[str, Rating], names: dict[str, str]) -> str:
    service = placed.service
    facts = filter(None, [service.key, names.get(service.category), service.provider, service.registry])
    parts = [f"<h3>{escape(service.title)}</h3>", f'<p class="muted">{escape("  ·  ".join(facts))}</p>']
    parts += [f'<p class="note">Left out: {escape(text)}.</p>' for text in placed.failures]
    parts += [f"<p>{escape(text)}.</p>" for text in placed.reasons]
    rows = [("", "Now", "Mean", "Count", "Last")] * bool(ratings)
    rows += [
        (names[term], r.current.text, r.mean_text, str(len(r.submissions)), day_text(r.current.time))
        for term, r in sorted(ratings.items())
    ]
    cells = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
    return "".join(
        [
            *parts,
            '<table class="muted" width="100%" style="margin-top: 6px">',
            *(f"<tr>{row}</tr>" for row in cells),
            "</table>",
        ]
    )


class ServicesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._wish, self._chosen = Wish(), 0
        self.listing: Listing | None = None
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setAccessibleName("Categories")
        self.tree.setFrameShape(QFrame.Shape.NoFrame)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.model = TextTable(self)
        self.table, self.why, self.plot = (
            plain_table("Ranked services", self.model),
            Browser("Why it has its place"),
            RatingPlot(),
        )
        self.attribute, self.date, self.caption = QComboBox(), line("As of a date"), ElidedLabel(look="muted")
        self.attribute.setAccessibleName("Attribute to plot")
        self.date.setAccessibleName("As of a date")
        self.date.setMaximumWidth(120)
        verbs = {
            "Limits and weights…": self._ask_criteria,
            "Publish…": self._publish,
            "Rate…": self._rate,
            "Import…": self._import,
        }
        self._buttons = [QPushButton(text) for text in verbs]
        for button, verb in zip(self._buttons, verbs.values(), strict=True):
            button.clicked.connect(verb)
        self.content, chart = WithMessage(self.table), QWidget()
        chart.setLayout(column(bar((self.attribute, 1)), (self.plot, 1)))
        above = splitter(Qt.Orientation.Horizontal, {self.tree: 200, self.content: 600}, self.content)
        self._below = splitter(Qt.Orientation.Horizontal, {self.why: 470, chart: 330}, self.why)
        top = bar(self._buttons[0], self.date, None, *self._buttons[1:])
        self.setLayout(
            column(
                top,
                (splitter(Qt.Orientation.Vertical, {above: 220, self._below: 230}), 1),
                bar((self.caption, 1), look="footer"),
            )
        )
        pass_focus(self, self.table)
        self.tree.currentItemChanged.connect(self._choose_category)
        self.table.selectionModel().currentRowChanged.connect(self._show_service)
        self.attribute.activated.connect(self._draw)
        self.date.editingFinished.connect(self._choose_date)
        theme.changed.connect(self._show_service)
        workspace.notes_changed.connect(self.invalidate)

    def present(self, view: View) -> None:
        workspace, graph, wish = self.workspace, self.workspace.history.graph, self._wish
        if graph and (version := view.new.version or graph.head):
            path = workspace.store.path
            workspace.runner.read(
                "services", "Ranking", lambda _: listing(path, graph.model, version, wish), self._show, live=True
            )

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop("services")
        self.listing = None
        self.content.explain(reason)
        self._enable()

    def _change(self, wish: Wish) -> None:
        self._wish = wish
        self.invalidate()

    def _choose_category(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self.workspace.select_entity(item.data(0, _TERM))
            self._change(self._wish._replace(category=item.data(0, _TERM)))

    def _choose_date(self) -> None:
        text, graph = self.date.text().strip(), self.workspace.history.graph
        try:
            moment = moment_of(text, end_of_day=True) if text else None
        except OntotrailError as error:
            self.caption.setText(sentence(error))
            return
        if moment != self._wish.moment and graph:
            version = find(graph, f"@{text}") if text else graph.head
            self._change(self._wish._replace(moment=moment))
            self.workspace.select(version.id if version else self.workspace.selection.new)

    def _fill_tree(self, found: Listing) -> None:
        self.tree.blockSignals(True)
        self.tree.clear()
        path = [self.tree.invisibleRootItem()]
        for category, depth, count in found.tree:
            path[depth + 1 :] = [item := QTreeWidgetItem(path[depth], [found.names[category], f"{count:,}"])]
            item.setData(0, _TERM, category)
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            if category == found.category:
                self.tree.setCurrentItem(item)
        self.tree.expandAll()
        self.tree.blockSignals(False)

    def _show(self, found: Listing) -> None:
        ranking, chosen, placed = found.ranking, self._chosen, found.ranking.placed if found.ranking else []
        self.listing = found
        self._fill_tree(found)
        self.model.titles = (
            "Rank",
            "Service",
            "Score",
            *(found.names[each] for each in (ranking.attributes if ranking else ())),
            "Provider",
        )
        self.model.load(
            [
                (
                    str(p.rank or "out"),
                    p.service.title,
                    f"{p.score:.1f}" if p.score is not None else "",
                    *p.values,
                    p.service.provider,
                )
                for p in placed
            ]
        )
        fit_columns(self.table, 200)
        empty = (
            "No service is in this category.\nPublish one, or import some."
            if found.tree
            else "The ontology has no class to be a category."
        )
        self.content.explain(f"{found.problem}.\nSee Limits and weights." if found.problem else "" if placed else empty)
        when = f"{found.version.name}{f', data of {day_text(self._wish.moment)}' if self._wish.moment else ''}"
        count = f"{ranking.passing:,} of {counted(ranking.total, 'service')} pass" if ranking else ""
        cut = f"the first {len(placed):,} are shown" * bool(ranking and ranking.total > len(placed))
        self.caption.setText(
            "  ·  ".join(filter(None, [f"As of {when}", count, cut, *(ranking.notes if ranking else ())]))
        )
        self.table.selectRow(next((n for n, each in enumerate(placed) if each.service.row == chosen), 0))
        self._show_service()

    @property
    def _placed(self) -> Placed | None:
        placed, row = (
            self.listing.ranking.placed if self.listing and self.listing.ranking else [],
            self.table.currentIndex().row(),
        )
        return placed[row] if 0 <= row < len(placed) else None

    def _ratings(self, placed: Placed) -> dict[str, Rating]:
        return (self.listing.ratings or {}).get(placed.service.row, {}) if self.listing else {}

    def _enable(self) -> None:
        found, can_write = self.listing, not self.workspace.is_temporary
        states = (
            bool(found and found.offered),
            can_write and bool(found and found.tree),
            can_write and bool(self._placed),
            can_write and bool(found),
        )
        for button, state in zip(self._buttons, states, strict=True):
            button.setEnabled(state)
        self._below.setVisible(self._placed is not None)

    def _show_service(self) -> None:
        self._enable()
        placed, found, plotted = self._placed, self.listing, self.attribute.currentData()
        if placed and found:
            self._chosen = placed.service.row
            self.why.show_html(placed.service.key, _why(placed, self._ratings(placed), found.names))
            self.attribute.clear()
            for term, rating in sorted(self._ratings(placed).items()):
                self.attribute.addItem(
                    found.names[term] + f" ({rating.current.unit})" * bool(rating.current.unit), term
                )
            self.attribute.setCurrentIndex(max(self.attribute.findData(plotted), 0))
            self._draw()

    def _draw(self) -> None:
        placed, found, term, curves = self._placed, self.listing, self.attribute.currentData(), []
        own = self._ratings(placed).get(term) if placed else None
        is_graded = own is not None and own.current.amount is None
        if placed and own and found and found.ranking:
            measure, factor = measure_of(own.current.unit)
            for each in [placed, *(other for other in found.ranking.placed[:_OTHER_CURVES] if other is not placed)]:
                submissions = rating.submissions if (rating := self._ratings(each).get(term)) else []
                values = (
                    found.grades.get(s.value) if is_graded else s.amount if measure_of(s.unit)[0] == measure else None
                    for s in submissions
                )
                points = [
                    (s.time.timestamp(), value / float(factor))
                    for s, value in zip(submissions, values, strict=True)
                    if value is not None
                ]
                curves += [Curve([x for x, _ in points], [y for _, y in points], each is placed)] * bool(points)
        self.plot.show_curves(
            curves, {rank: name for name, rank in found.grades.items()} if found and is_graded else {}
        )

    def _named(self, terms: list[str]) -> dict[str, str]:
        names = self.listing.names if self.listing else {}
        titles = [names[term] for term in terms]
        return {
            title if titles.count(title) == 1 else f"{title} {term}": term
            for title, term in zip(titles, terms, strict=True)
        }

    def _ask_criteria(self) -> None:
        def rank(criteria: list[Criterion], by_mean: bool) -> None:
            self._change(self._wish._replace(criteria=criteria, by_mean=by_mean))

        if found := self.listing:
            titles = self._named([each.attribute for each in found.offered])
            forms.ask_criteria(self, dict(zip(titles, found.offered, strict=True)), self._wish.by_mean, rank)

    def _publish(self) -> None:
        if found := self.listing:
            forms.ask_service(self, self.workspace, self._named([each.category for each in found.tree]), found.category)

    def _rate(self) -> None:
        if (placed := self._placed) and self.listing:
            attributes = self._named((self.listing.attributes or {})[placed.service.category])
            units = {term: rating.current.unit for term, rating in self._ratings(placed).items()}
            forms.ask_rating(self, self.workspace, placed.service, attributes, units, self.attribute.currentData())

    def _import(self) -> None:
        if found := self.listing:
            forms.ask_import(self, self.workspace, self._named([each.category for each in found.tree]))
