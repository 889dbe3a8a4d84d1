"""The Services tab: the categories, their services in rank, and why the selected one has its place."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from ontotrail.core import OntotrailError
from ontotrail.core.history.dates import day_text, moment_of
from ontotrail.core.model.types import Iri
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.services import (
    AsOf,
    Criterion,
    Overview,
    Placed,
    RankingOptions,
    services_overview,
    version_on,
)
from ontotrail.core.verbs.source import Source

from ..entity.browser import Browser
from ..greyed import grey_widget, only_compared, unless
from ..theme import theme
from ..widgets.dialogs import sentence
from ..widgets.forms import line
from ..widgets.labels import ElidedLabel
from ..widgets.layouts import WithMessage, bar, column, pass_focus, splitter
from ..widgets.models import TextTable
from ..widgets.tables import fit_columns, plain_table
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from . import forms
from .category_tree import CategoryTree
from .plot import RatingPlot
from .service_details import curves_for, details_html, ratings_of


class ServicesPanel(Panel):
    """Shows the registry as of the selected version, or of the date that the user typed."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.overview: Overview | None = None
        self._options = RankingOptions()
        self._moment: datetime | None = None
        # The service that stays selected when the ranking changes.
        self._selected_service_row = 0

        self.tree = CategoryTree()
        self.model = TextTable(self)
        self.table = plain_table("Ranked services", self.model)
        self.content = WithMessage(self.table)
        self.why = Browser("Why it has its place")
        self.plot = RatingPlot()
        self.attribute = QComboBox()
        self.attribute.setAccessibleName("Attribute to plot")
        self.date = line("As of a date")
        self.date.setAccessibleName("As of a date")
        self.date.setMaximumWidth(120)
        self.caption = ElidedLabel(look="muted")
        self._criteria_button = _button("Limits and weights…", self._ask_criteria)
        self._publish_button = _button("Publish…", self._publish)
        self._rate_button = _button("Rate…", self._rate)
        self._withdraw_button = _button("Withdraw…", self._withdraw)
        self._import_button = _button("Import…", self._import)
        self._lay_out()

        self.tree.category_chosen.connect(self._choose_category)
        self.table.selectionModel().currentRowChanged.connect(self._show_service)
        self.attribute.activated.connect(self._draw_plot)
        self.date.editingFinished.connect(self._choose_date)
        theme.changed.connect(self._show_service)
        workspace.notes_changed.connect(self.invalidate)

    def present(self, view: View) -> None:
        graph = self.workspace.history.graph
        if graph is None or graph.head is None:
            return
        path = self.workspace.source.path
        as_of = AsOf(graph.model, view.new.version or graph.head, self._moment)
        options = self._options

        def read(_task: object) -> Overview:
            # On a connection of its own, since a ranking of many services would hold up every other panel.
            with Source.open_as_is(path) as source:
                return services_overview(source, as_of, options)

        self.workspace.runner.read("services", "Ranking", read, self._show, live=True)

    def present_nothing(self, reason: str) -> None:
        self.workspace.runner.drop("services")
        self.overview = None
        self.content.explain(reason)
        self._enable_controls()

    def _lay_out(self) -> None:
        chart = QWidget()
        chart.setLayout(column(bar((self.attribute, 1)), (self.plot, 1)))
        self._details = splitter(Qt.Orientation.Horizontal, {self.why: 470, chart: 330}, self.why)
        lists = splitter(Qt.Orientation.Horizontal, {self.tree: 200, self.content: 600}, self.content)
        middle = splitter(Qt.Orientation.Vertical, {lists: 220, self._details: 230})
        writing_buttons = (self._publish_button, self._rate_button, self._withdraw_button, self._import_button)
        top = bar(self._criteria_button, self.date, None, *writing_buttons)
        self.setLayout(column(top, (middle, 1), bar((self.caption, 1), look="footer")))
        pass_focus(self, self.table)

    def _choose_category(self, category: Iri) -> None:
        self.workspace.select_entity(category)
        self._options = self._options._replace(category=category)
        self.invalidate()

    def _choose_criteria(self, criteria: list[Criterion], by_mean: bool) -> None:
        self._options = self._options._replace(criteria=criteria, by_mean=by_mean)
        self.invalidate()

    def _choose_date(self) -> None:
        text = self.date.text().strip()
        try:
            moment = moment_of(text, end_of_day=True) if text else None
        except OntotrailError as error:
            self.caption.setText(sentence(error))
            return
        graph = self.workspace.history.graph
        if moment == self._moment or graph is None:
            return
        version = version_on(graph, text)
        self._moment = moment
        self.invalidate()
        self.workspace.select(version.id if version else self.workspace.selection.new)

    def _show(self, overview: Overview) -> None:
        # Filling the table moves its selection, so the row is found first.
        selected_row = 0
        for position, placed in enumerate(overview.ranking.placed):
            if placed.service.row == self._selected_service_row:
                selected_row = position

        self.overview = overview
        self.tree.fill(overview.tree, overview.category)
        attribute_names = [overview.names[attribute] for attribute in overview.ranking.attributes]
        self.model.titles = ("Rank", "Service", "Score", *attribute_names, "Provider")
        self.model.load(list(map(_table_row, overview.ranking.placed)))
        fit_columns(self.table, 200)
        self.content.explain(_why_empty(overview))
        self.caption.setText(self._caption_for(overview))
        self.table.selectRow(selected_row)
        self._show_service()

    def _caption_for(self, overview: Overview) -> str:
        when = f"As of {overview.version.caption}"
        if self._moment:
            when += f", data of {day_text(self._moment)}"
        if overview.problem or not overview.tree:
            return when
        ranking = overview.ranking
        parts = [when, f"{ranking.passing:,} of {counted(ranking.total, 'service')} pass"]
        if ranking.total > len(ranking.placed):
            parts.append(f"the first {len(ranking.placed):,} are shown")
        return "  ·  ".join(parts + ranking.notes)

    def _selected(self) -> Placed | None:
        row = self.table.currentIndex().row()
        if self.overview and 0 <= row < len(self.overview.ranking.placed):
            return self.overview.ranking.placed[row]
        return None

    def _enable_controls(self) -> None:
        overview = self.overview
        placed = self._selected()
        has_selection = placed is not None
        no_services = unless(overview, "This model has no services. File > Examples has some that are made up.")
        cannot_write = only_compared(self.workspace) or no_services
        no_service = unless(has_selection, "Select a service first.")
        no_criteria = unless(overview and overview.criteria, "This category has no attribute to rank by.")
        no_category = unless(overview and overview.tree, "The ontology has no category of services yet.")
        no_rating = unless(overview and placed and ratings_of(overview, placed), "This service has no rating.")
        grey_widget(self._criteria_button, no_services or no_criteria)
        grey_widget(self._publish_button, cannot_write or no_category)
        grey_widget(self._rate_button, cannot_write or no_service)
        grey_widget(self._withdraw_button, cannot_write or no_service or no_rating)
        grey_widget(self._import_button, cannot_write)
        self._details.setVisible(has_selection)

    def _show_service(self) -> None:
        self._enable_controls()
        placed = self._selected()
        if placed is None or self.overview is None:
            return
        self._selected_service_row = placed.service.row
        self.why.show_html(placed.service.key, details_html(self.overview, placed))

        plotted = self.attribute.currentData()
        self.attribute.clear()
        for attribute, rating in ratings_of(self.overview, placed).items():
            title = self.overview.names[attribute]
            if rating.current.unit:
                title += f" ({rating.current.unit})"
            self.attribute.addItem(title, attribute)
        self.attribute.setCurrentIndex(max(self.attribute.findData(plotted), 0))
        self._draw_plot()

    def _draw_plot(self) -> None:
        placed = self._selected()
        if placed and self.overview:
            curves, value_names = curves_for(self.overview, placed, self.attribute.currentData())
            self.plot.show_curves(curves, value_names)

    def _ask_criteria(self) -> None:
        if self.overview:
            forms.ask_criteria(self, self.overview, self._options.by_mean, self._choose_criteria)

    def _publish(self) -> None:
        if self.overview:
            forms.ask_service(self, self.workspace, self.overview)

    def _rate(self) -> None:
        placed = self._selected()
        if placed and self.overview:
            forms.ask_rating(self, self.workspace, self.overview, placed, self.attribute.currentData())

    def _withdraw(self) -> None:
        placed = self._selected()
        if placed and self.overview:
            forms.ask_withdrawal(self, self.workspace, self.overview, placed, self.attribute.currentData())

    def _import(self) -> None:
        if self.overview:
            forms.ask_import(self, self.workspace, self.overview)


def _button(text: str, on_click: Callable[[], None]) -> QPushButton:
    button = QPushButton(text)
    button.clicked.connect(on_click)
    return button


def _table_row(placed: Placed) -> tuple[str, ...]:
    score = "" if placed.score is None else f"{placed.score:.1f}"
    return (str(placed.rank or "out"), placed.service.title, score, *placed.values, placed.service.provider)


def _why_empty(overview: Overview) -> str:
    if overview.problem:
        return f"{overview.problem}.\nSee Limits and weights."
    if not overview.tree:
        return "The ontology has no class to be a category."
    if not overview.ranking.placed:
        return "No service is in this category.\nPublish one, or import some."
    return ""
