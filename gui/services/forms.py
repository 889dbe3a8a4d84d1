"""The forms of the Services tab: publish, rate, import, and limits and weights."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QGridLayout, QLineEdit, QScrollArea, QWidget

from ontotrail.core.history.dates import moment_of
from ontotrail.core.services.publisher import NewRating, NewService, publishing
from ontotrail.core.services.registry import Service
from ontotrail.core.services.selection import Criterion

from ..widgets import dialogs
from ..widgets.forms import FormDialog, choice, line
from ..widgets.labels import label
from ..workspace.state import Workspace, chosen_author
from . import jobs

_FILES = "Services and ratings (*.csv *.tsv *.txt *.xml *.owl *.rdf *.ttl);;All files (*)"
_ROW_TITLES = "Attribute", "Weight", "Better is", "At least", "At most", "Unit"


def _write(workspace: Workspace, dialog: FormDialog, new: NewService, rating: NewRating | None = None) -> None:
    store, model, author = workspace.store, workspace.model, chosen_author()

    def work(_task: object) -> str:
        assert model
        with publishing(store, model) as publisher:
            service = publisher.publish(new)
            if rating:
                publisher.rate(service, rating._replace(submitter=rating.submitter or author()))
        return str(publisher)

    def finish(outcome: str) -> None:
        dialog.finish()
        workspace.said.emit(outcome)

    workspace.change("Saving", work, finish, dialog.refuse)


def ask_service(parent: QWidget, workspace: Workspace, categories: dict[str, str], current: str | None) -> None:
    fields = {
        "&Key": line("Unique in its registry"),
        "Registry &URL": line("Optional"),
        "&Provider": line("Optional"),
        "&Name": line("Optional"),
    }
    category = choice(categories, current)

    def publish(dialog: FormDialog) -> None:
        key, registry, provider, name = (field.text() for field in fields.values())
        _write(workspace, dialog, NewService(key, category.currentData() or "", registry, provider, name))

    FormDialog(parent, "Publish a service", "Publish", {**fields, "&Category": category}, publish)


def ask_rating(
    parent: QWidget,
    workspace: Workspace,
    service: Service,
    attributes: dict[str, str],
    units: dict[str, str],
    current: str | None,
) -> None:
    attribute, value, unit, predicate = (
        choice(attributes, current),
        line(),
        line("Optional"),
        line("Optional, such as at most"),
    )
    submitter, time = line("You"), line("Now, or YYYY-MM-DD")
    attribute.currentIndexChanged.connect(lambda: unit.setText(units.get(attribute.currentData(), "")))
    unit.setText(units.get(attribute.currentData(), ""))

    def rate(dialog: FormDialog) -> None:
        texts = value.text(), unit.text(), predicate.text(), submitter.text().strip()
        rating = NewRating(
            attribute.currentData() or "", *texts, moment_of(time.text()) if time.text().strip() else None
        )
        _write(workspace, dialog, NewService(service.key, "", service.registry), rating)

    fields = {
        "&Attribute": attribute,
        "&Value": value,
        "&Unit": unit,
        "&Predicate": predicate,
        "&Submitter": submitter,
        "&Time": time,
    }
    FormDialog(
        parent,
        f"Rate {service.title}",
        "Rate",
        fields,
        rate,
        "A rating is only ever added. The newest is the current value.",
    )


def ask_import(parent: QWidget, workspace: Workspace, categories: dict[str, str]) -> None:
    file: Path | None = dialogs.choose_file(parent, "Choose CSV, OWL-S profiles or a UDDI document", _FILES)
    if file is None:
        return
    category, registry = choice({"None": ""} | categories), line("Optional")
    dates = choice({"As the file shows": None, "Day first": True, "Month first": False})

    def take_in(dialog: FormDialog) -> None:
        job = (
            jobs.take_in,
            workspace.store.path,
            workspace.model,
            file,
            category.currentData(),
            registry.text().strip(),
            dates.currentData(),
        )

        def finish(outcome: str) -> None:
            dialog.finish()
            workspace.said.emit(outcome)

        workspace.change(
            f"Importing {file.name}", lambda task: task.in_process(*job), finish, dialog.refuse, can_be_cancelled=True
        )

    fields = {"&Category": category, "Registry &URL": registry, "&Dates": dates}
    FormDialog(
        parent,
        f"Import {file.name}",
        "Import",
        fields,
        take_in,
        "The category and registry are for services that name none.",
    )


class _Row:
    def __init__(self, name: str, criterion: Criterion) -> None:
        self._attribute, limits = criterion.attribute, dict(criterion.limits)
        self._weight = QDoubleSpinBox(minimum=0, maximum=1000, decimals=1, value=criterion.weight)
        self._better: QComboBox = choice({"Not known": None, "More": True, "Less": False}, criterion.more_is_better)
        self._texts: list[QLineEdit] = [
            line("", text) for text in (limits.get(">=", ""), limits.get("<=", ""), criterion.unit or "")
        ]
        self.widgets: list[QWidget] = [label(name), self._weight, self._better, *self._texts]
        for title, widget in zip(_ROW_TITLES[1:], self.widgets[1:], strict=True):
            widget.setAccessibleName(f"{title}, for {name}")
        for field in self._texts:
            field.setMaximumWidth(100)

    def criterion(self) -> Criterion:
        least, most, unit = (field.text().strip() for field in self._texts)
        limits = tuple((sign, text) for sign, text in ((">=", least), ("<=", most)) if text)
        return Criterion(self._attribute, self._weight.value(), limits, unit or None, self._better.currentData())


def ask_criteria(
    parent: QWidget, offered: dict[str, Criterion], by_mean: bool, then: Callable[[list[Criterion], bool], object]
) -> None:
    rows, grid, table = [_Row(*each) for each in offered.items()], QGridLayout(), QWidget()
    titles: list[QWidget] = [label(title, "muted") for title in _ROW_TITLES]
    for position, widgets in enumerate([titles, *(row.widgets for row in rows)]):
        for column, widget in enumerate(widgets):
            grid.addWidget(widget, position, column)
    grid.setRowStretch(len(rows) + 1, 1)
    table.setLayout(grid)
    area, basis = QScrollArea(widgetResizable=True), choice({"Current values": False, "Means": True}, by_mean)
    area.setWidget(table)
    area.setMinimumSize(table.sizeHint().width() + 24, min(table.sizeHint().height() + 8, 380))

    def rank(dialog: FormDialog) -> None:
        then([each for row in rows if (each := row.criterion()).weight or each.limits], basis.currentData())
        dialog.finish()

    FormDialog(
        parent,
        "Limits and weights",
        "Rank",
        {"&Criteria": area, "&Go by": basis},
        rank,
        "A limit may have a unit, as in 200 ms.",
    )
