"""What the Version and Tools menus do to an open repository."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core import ConversionError
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.hooks import Consent
from ontotrail.core.model.names import printable
from ontotrail.core.store.records import Version
from ontotrail.core.verbs.browse_checkout import keep_sources, propose_sources
from ontotrail.core.verbs.checkout import CheckedOut, Form, checkout
from ontotrail.core.verbs.choose_files import Proposal, choice_in, propose_files
from ontotrail.core.verbs.commit import restore
from ontotrail.core.verbs.maintenance import back_up, backup_name, verify
from ontotrail.core.verbs.models import remove, set_working_file

from .. import greyed, settings
from ..actions import SPECS, Actions
from ..edit.consent import ask_consent
from ..modules.choosing import ask_files, settle_files
from ..tasks.runner import Again
from ..widgets import dialogs
from ..widgets.notices import saved_text, show_saved, show_written
from ..workspace.state import Workspace
from .details_dialog import edit_details
from .discard_dialog import ask_to_discard
from .load_dialog import LoadDialog
from .models_dialog import ModelsDialog
from .save_dialog import SaveDialog

_MOST_LISTED_FAULTS = 20


class VersionCommands(QObject):
    """Saves, loads, restores, describes and removes versions, and looks after the repository."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._source = workspace.source
        self._actions = actions
        if workspace.is_temporary:
            return
        actions.handle(
            save=self.save,
            discard=partial(ask_to_discard, page, workspace),
            load=self._ask_load,
            restore=self._ask_restore,
            remove=self._remove,
            properties=self._edit_details,
            choose_file=self._choose_working_file,
            choose_folder=self._choose_working_folder,
            choose_sources=self._choose_sources,
            models=lambda: ModelsDialog(page, workspace).open(),
            verify=self._verify,
            backup=self._back_up,
        )
        workspace.selection_changed.connect(self._enable)
        workspace.notes_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        workspace, actions = self._workspace, self._actions
        history = workspace.history
        no_version = greyed.no_version_selected(workspace)
        actions.grey("properties remove", no_version)
        is_newest = "This is the newest version already. Select an earlier one."
        actions.grey("restore", no_version or greyed.unless(workspace.version != history.head, is_newest))
        unchanged = greyed.unless(workspace.unsaved or workspace.working_error, "There are no unsaved changes.")
        actions.grey("discard", greyed.no_head(workspace) or greyed.merge_under_way(workspace) or unchanged)
        # git commits nothing else while it merges.
        actions.grey("save", greyed.merge_under_way(workspace) if self._source.is_checkout else "")
        actions.grey("load", greyed.no_versions(workspace))
        actions.grey("choose_file choose_folder", "" if history.graph else greyed.no_versions(workspace))
        one_file = "This ontology is one file. Choose a working folder to keep several."
        actions.grey("choose_sources", greyed.unless(workspace.has_working_folder, one_file))
        self._actions["revert"].setText(SPECS["revert"].text.replace("working file", self._workspace.working_noun))

    def save(self, file: Path | None = None, selection: str | None = None, *, then: Again | None = None) -> None:
        """Opens the dialog that saves a file or a folder, by default the working one.

        `selection` is a new choice of a folder's files, which only a version can keep. `then` follows the save.
        """
        working = self._workspace.working_file
        if file is None and self._workspace.is_working_file_missing:
            question = printable(f"The {self._workspace.working_noun} is missing. It was {working}")
            dialogs.confirm(self._page, question, "Locate…", partial(self.locate, self.save))
            return
        if file and working and file.is_file() and file.resolve().is_relative_to(working):
            # Saving one module alone would drop all the others.
            file = working
        file = file or working or dialogs.choose_file(self._page, "Choose the ontology to save")
        if file:
            dialog = SaveDialog(self._page, self._workspace, file, selection)
            dialog.saved.connect(self._announce)
            if then:
                dialog.saved.connect(lambda _saved: then())
            dialog.open()

    def locate(self, then: Callable[[Path], object] | None = None) -> None:
        """Asks where a missing working file or folder lies now, and then goes on with that path."""
        old = self._workspace.working_file
        if old is None:
            return
        choose = dialogs.choose_folder if self._workspace.has_working_folder else dialogs.choose_file
        if path := choose(self._page, f"Where is {old.name} now?"):
            self._work_in(path, partial(then, path) if then else None)

    def _announce(self, saved: Saved) -> None:
        self._workspace.said.emit(saved_text(saved))
        self._workspace.select(self._workspace.latest)
        show_saved(self._page, saved)

    def _ask_load(self) -> None:
        if version := self._workspace.version or self._workspace.history.head:
            dialog = LoadDialog(self._page, self._workspace, version)
            dialog.accepted.connect(lambda: self._load(dialog.version, dialog.target, dialog.form))
            dialog.open()

    def _load(self, version: Version, path: Path, form: Form) -> None:
        workspace, source = self._workspace, self._source
        title = f"Loading {version.caption}"

        def report(checked_out: CheckedOut) -> None:
            outcome = f"Loaded {version.caption} into {path}."
            if checked_out.notes:
                outcome += f" {checked_out.notes[0]}."
            workspace.said.emit(outcome)
            show_written(self._page, checked_out.written)

        def refuse(error: BaseException) -> None:
            if isinstance(error, ConversionError) and not form.may_lose:
                again = partial(self._load, version, path, form._replace(may_lose=True))
                dialogs.confirm(self._page, dialogs.sentence(error), "Write it without them", again)
            else:
                workspace.runner.failed.emit(title, error)

        if form.is_exact:
            # Nothing is parsed, so it is not worth a process.
            workspace.change(
                title, lambda _: checkout(source, version, path, track=workspace.working_file is None), report, refuse
            )
        else:
            workspace.run_verb(
                title,
                # One document cannot stand for a version of several files.
                partial(checkout, track=workspace.working_file is None and not version.is_folder),
                version,
                path,
                form,
                done=report,
                failed=refuse,
            )

    def _ask_restore(self) -> None:
        version = self._workspace.version
        if version is None:
            return
        question = f"Save {version.caption} again as the newest version? The versions since then stay in the history."
        if self._source.is_checkout:
            question += "\n\nIt becomes a new commit, and is loaded into the checkout."
        elif file := self._workspace.working_file:
            question += f"\n\nIt is also loaded into {file}. Unsaved work there is kept in a copy."
        dialogs.confirm(self._page, question, "Restore", partial(self._restore, version, Consent.NOTHING))

    def _restore(self, version: Version, consent: Consent) -> None:
        title = f"Restoring {version.caption}"

        def report(saved: Saved) -> None:
            self._announce(saved)
            self._workspace.said.emit(f"{saved_text(saved)} Edit > Undo takes that back.")

        def refuse(error: BaseException) -> None:
            if not ask_consent(self._page, error, partial(self._restore, version)):
                self._workspace.runner.failed.emit(title, error)

        author = None if self._source.is_checkout else settings.recall("author", "")
        details = Details(author=author or None, consent=consent)
        self._workspace.run_verb(title, restore, version, details, done=report, failed=refuse)

    def _remove(self) -> None:
        workspace, source = self._workspace, self._source
        if version := workspace.version:
            outcome = f"Removed {version.caption}. Edit > Undo brings it back."
            workspace.change("Removing", lambda _: remove(source, version), lambda _: workspace.said.emit(outcome))

    def _edit_details(self) -> None:
        if version := self._workspace.version:
            edit_details(self._page, self._workspace, version)

    def _choose_working_file(self) -> None:
        if path := dialogs.choose_file(self._page, "Choose the file that you edit"):
            self._work_in(path)

    def _choose_working_folder(self) -> None:
        if folder := dialogs.choose_folder(self._page, "Choose the folder whose files you edit"):
            self._choose_files_in(folder, settle_files)

    def _choose_sources(self) -> None:
        if self._source.is_checkout:
            self._choose_files_of_checkout()
        elif folder := self._workspace.working_file:
            self._choose_files_in(folder, ask_files)

    def _choose_files_of_checkout(self) -> None:
        workspace, source = self._workspace, self._source

        def keep(selection: str | None) -> None:
            if selection is None:
                workspace.reload_all()
            else:
                workspace.change("Choosing the files", lambda _: keep_sources(source, selection))

        def offer(proposal: Proposal) -> None:
            ask_files(self._page, workspace.runner, source.path, proposal, keep)

        workspace.runner.read("proposal", f"Looking at {source.path.name}", lambda _: propose_sources(source), offer)

    def _choose_files_in(self, folder: Path, ask: Callable[..., None]) -> None:
        runner, source, head = self._workspace.runner, self._source, self._workspace.history.head
        is_working = folder.resolve() == self._workspace.working_file

        def propose(_task: object) -> tuple[Proposal, str | None]:
            earlier = choice_in(source, head)
            # That the last folder needed nothing left out says nothing of another.
            return propose_files(folder, earlier if earlier or is_working else None), earlier

        def go_on(earlier: str | None, selection: str | None) -> None:
            if selection is None or selection == (earlier or ""):
                self._work_in(folder)
            else:
                self.save(folder, selection)

        def offer(found: tuple[Proposal, str | None]) -> None:
            proposal, earlier = found
            ask(self._page, runner, folder, proposal, partial(go_on, earlier))

        runner.read("proposal", f"Looking at {folder.name}", propose, offer)

    def _work_in(self, path: Path, then: Again | None = None) -> None:
        workspace, source, model = self._workspace, self._source, self._workspace.model

        def report(_result: object) -> None:
            workspace.said.emit(printable(f"You now work in {path}."))
            if then:
                then()

        if model:
            workspace.change(f"Choosing {path.name}", lambda _: set_working_file(source, model, path), report)

    def _verify(self) -> None:
        source = self._source
        self._workspace.runner.read(
            "verify", "Verifying", lambda task: task.in_process(verify, source), self._show_faults
        )

    def _show_faults(self, faults: list[str]) -> None:
        if faults:
            dialogs.tell(self._page, "Faults were found", "\n".join(faults[:_MOST_LISTED_FAULTS]))
        else:
            dialogs.tell(self._page, "No faults found", "Every document, id and index entry is as it was saved.")

    def _back_up(self) -> None:
        workspace, source = self._workspace, self._source
        suggestion = Path(backup_name(source.path))
        if path := dialogs.choose_target(self._page, "Back up to", suggestion, dialogs.REPOSITORIES, warn=False):
            workspace.runner.write(
                "Backing up",
                lambda task: task.in_process(back_up, source, path),
                lambda copy: workspace.said.emit(f"Backed up to {copy}."),
            )
