"""The steps by which a folder becomes an ontology: propose its files, ask, and write the answer down."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ontotrail.core.verbs.choose_files import Proposal, Shape, propose_files, write_selection

from ..tasks.runner import Runner
from ..widgets import dialogs
from .files_dialog import FilesDialog

# Takes the text of the choice, or None if the folder's settings file says it.
Chosen = Callable[[str | None], object]


def read_proposal(runner: Runner, folder: Path, then: Callable[[Proposal], object]) -> None:
    runner.read("proposal", f"Looking at {folder.name}", lambda _: propose_files(folder), then)


def ask_files(window: QWidget, runner: Runner, folder: Path, proposal: Proposal, then: Chosen) -> None:
    """Lets the user correct a proposal, and writes it to the settings file if they wish."""
    dialog = FilesDialog(window, folder, proposal)

    def go_on() -> None:
        selection = dialog.proposal.selection
        if dialog.writes:
            runner.write("Writing the choice", lambda _: write_selection(folder, selection), lambda _: then(None))
        else:
            then(None if proposal.has_settings_file else selection.text())

    dialog.accepted.connect(go_on)
    dialog.open()


def settle_files(window: QWidget, runner: Runner, folder: Path, proposal: Proposal, then: Chosen) -> None:
    """Asks, unless the choice has been made before."""
    if proposal.is_settled:
        then(None)
    else:
        ask_files(window, runner, folder, proposal, then)


def by_shape(
    window: QWidget, folder: Path, proposal: Proposal, as_one: Callable[[], object], as_releases: Callable[[], object]
) -> None:
    """Goes on with a folder as one ontology or as a row of releases, and asks which only if that is unclear."""
    if proposal.shape is Shape.ONTOLOGY:
        as_one()
    elif proposal.shape is Shape.RELEASES:
        as_releases()
    else:
        question = f"Are the files in {folder.name} the parts of one ontology, or its releases, one after another?"
        dialogs.ask(window, question, {"&One ontology": as_one, "&Releases": as_releases})
