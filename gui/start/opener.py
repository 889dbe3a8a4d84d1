"""The ways to get a repository on screen: open, create, compare two files or folders, or make an example."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ontotrail.core.examples.create import create_example
from ontotrail.core.history.details import Details, Saved
from ontotrail.core.model.names import printable
from ontotrail.core.notices import listening
from ontotrail.core.verbs.browse_checkout import is_tracked
from ontotrail.core.verbs.choose_files import Proposal
from ontotrail.core.verbs.commit import commit
from ontotrail.core.verbs.file_pair import save_file_pair, save_folder_pair
from ontotrail.core.verbs.maintenance import reindex
from ontotrail.core.verbs.source import Source

from .. import settings
from ..actions import Actions
from ..checkout.passwords import Passwords
from ..checkout.setup import ask_about_setup
from ..modules.choosing import by_shape, read_proposal, settle_files
from ..modules.files_dialog import FilesDialog
from ..tasks.runner import Runner, Task
from ..widgets import dialogs
from ..widgets.notices import show_saved
from ..workspace.page import WorkspacePage
from ..workspace.state import Workspace
from .destination import SUFFIX, ask_repository_beside, filling
from .from_git import GitOpener
from .importer import Importer


def _open_source(path: Path, notices: list[str], task: Task) -> Source:
    """Opens a repository. An outdated index is rebuilt in a process, since that parses every version."""
    with listening(notices.append), Source.open_as_is(path) as source:
        if source.has_outdated_index():
            task.in_process(partial(reindex, only_outdated=True), source)
    return Source.open_as_is(path)


def _age(path: Path) -> tuple[float, str]:
    """Sorts the older file first. Files that were copied together have much the same time, so their names decide.

    A folder's time says little about its files, so its name decides too.
    """
    minute = path.stat().st_mtime // 60 if path.is_file() else 0
    return minute, path.name


class Opener(QObject):
    """Handles the File menu's ways to begin, and whatever is dropped on the window."""

    # The source, a title for it, and whether it is thrown away afterwards.
    opened = Signal(object, str, bool)
    said = Signal(str)

    def __init__(
        self,
        window: QWidget,
        runner: Runner,
        actions: Actions,
        page: Callable[[], WorkspacePage | None],
        passwords: Passwords,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._runner = runner
        self._page = page
        self._temporary_folders: list[Path] = []
        self._git = GitOpener(window, runner, actions, passwords, self.open_repository, self._show_checkout)
        self._importer = Importer(window, runner, actions, self._repository_workspace, self.open_repository)
        script = settings.home() / "demo" / "people-script.txt"
        actions.handle(
            new=self._ask_new,
            new_from_folder=self._ask_new_from_folder,
            open=self._ask_open,
            git_setup=self._ask_setup,
            compare_files=self._ask_two_files,
            compare_folders=self._ask_two_folders,
            demo=self.open_demo,
            zip_code=partial(self.open_example, "zip-code", "The Query tab has its three queries saved."),
            people=partial(self.open_example, "people", f"Try Edit > Run a script of changes, with {script}."),
            services=partial(self.open_example, "services", "The Services tab ranks them. All is made up."),
        )

    def clean_up(self) -> None:
        """Deletes the repositories in which files were compared."""
        for folder in self._temporary_folders:
            shutil.rmtree(folder, ignore_errors=True)

    def _lasting_workspace(self) -> Workspace | None:
        """Returns the open workspace, if it is one that can be saved to."""
        page = self._page()
        if page is None or page.workspace.is_temporary:
            return None
        return page.workspace

    def _repository_workspace(self) -> Workspace | None:
        """Returns the open workspace, if it can take versions from anywhere. A checkout takes only its own files."""
        workspace = self._lasting_workspace()
        return workspace if workspace and not workspace.source.is_checkout else None

    def _lies_in_open_checkout(self, path: Path) -> bool:
        workspace = self._lasting_workspace()
        return bool(workspace and workspace.source.is_checkout and path.resolve().is_relative_to(workspace.source.path))

    def open_paths(self, paths: list[Path], *, in_order: bool = False) -> None:
        """Does what dropping these paths should do. Unless two files are `in_order`, the older is From."""
        first = paths[0]
        page = self._page()
        if first.suffix == SUFFIX or (len(paths) == 1 and not first.exists()):
            self.open_repository(first)
        elif len(paths) == 2:
            old, new = paths if in_order else sorted(paths, key=_age)
            self.compare(old, new)
        elif len(paths) > 2:
            self._importer.import_releases(paths)
        elif page and page.impact.takes_drop(first):
            page.impact.show_used_by(first)
        elif (first / ".git").exists():
            self._git.open_checkout(first)
        elif page and self._lies_in_open_checkout(first):
            page.commands.save()
        elif page and self._repository_workspace():
            self._open_plain(first)
        else:
            self._runner.write(f"Opening {first.name}", lambda _: is_tracked(first), partial(self._open_lone, first))

    def _open_lone(self, path: Path, is_in_git: bool) -> None:
        """What git tracks has its history there, and a second one beside it would only mislead."""
        if is_in_git:
            self._git.open_checkout(path if path.is_dir() else path.resolve().parent)
        else:
            self._open_plain(path)

    def _open_plain(self, path: Path) -> None:
        page = self._page()
        if path.is_dir():
            self._open_folder(path.resolve())
        elif page and self._repository_workspace():
            page.commands.save(path)
        else:
            self.create(path)

    def _open_folder(self, folder: Path) -> None:
        def go_on(proposal: Proposal) -> None:
            as_one = partial(self._take_as_one, folder, proposal)
            by_shape(self._window, folder, proposal, as_one, partial(self._importer.import_releases, [folder]))

        page = self._page()
        if page and self._lasting_workspace() and page.workspace.working_file == folder:
            page.commands.save()
        else:
            read_proposal(self._runner, folder, go_on)

    def _take_as_one(self, folder: Path, proposal: Proposal) -> None:
        page = self._page()
        if page and self._repository_workspace():
            settle_files(self._window, self._runner, folder, proposal, partial(page.commands.save, folder))
        else:
            self._create_from_folder(folder, proposal)

    def _ask_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open a repository", f"{dialogs.REPOSITORIES};;All files (*)"):
            self.open_repository(path)

    def open_repository(self, path: Path, outcome: str = "") -> None:
        """Shows a repository, with `outcome` in the status bar. A folder stands for the checkout that it lies in."""
        if path.is_dir():
            self._git.open_checkout(path, outcome)
            return
        notices: list[str] = []

        def show(source: Source) -> None:
            settings.add_recent(path)
            self.opened.emit(source, path.stem, False)
            self.said.emit(outcome)
            if notices:
                dialogs.tell(self._window, "Ontotrail", printable("\n\n".join(notices)))

        self._runner.write(f"Opening {path.name}", partial(_open_source, path, notices), show, can_be_cancelled=True)

    def _show_checkout(self, source: Source, outcome: str) -> None:
        settings.add_recent(source.path)
        self.opened.emit(source, source.path.name, False)
        self.said.emit(outcome)

    def _ask_setup(self) -> None:
        page = self._page()
        if page and page.workspace.source.is_checkout:
            page.setup_offer.hide()
            ask_about_setup(self._window, self._runner, page.workspace.source.path, self.said.emit)
        elif folder := dialogs.choose_folder(self._window, "Choose the git checkout"):
            ask_about_setup(self._window, self._runner, folder, self.said.emit)

    def open_demo(self) -> None:
        file = settings.home() / "demo" / "farm.ttl"
        self.open_example("farm", f"Drag the timeline, or edit {file} and watch its changes appear.")

    def open_example(self, name: str, hint: str) -> None:
        make = partial(create_example, name, settings.home() / "demo")
        self._runner.write("Making the example", make, lambda path: self.open_repository(path, hint))

    def _ask_new(self) -> None:
        if file := dialogs.choose_file(self._window, "Choose the ontology to keep versions of"):
            self.create(file)

    def _ask_new_from_folder(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose the folder of the ontology to keep versions of"):
            read_proposal(self._runner, folder, partial(self._create_from_folder, folder))

    def _create_from_folder(self, folder: Path, proposal: Proposal) -> None:
        settle_files(self._window, self._runner, folder, proposal, partial(self.create, folder))

    def create(self, file: Path, selection: str | None = None) -> None:
        """Makes a repository whose first version is this file, or the chosen files of this folder."""
        path = ask_repository_beside(self._window, file)
        if path is None:
            return

        def show(saved: Saved) -> None:
            edited = f"a file in {file.name}" if saved.version.is_folder else file.name
            self.open_repository(path, f"Saved the first version. Edit {edited} and its changes appear here.")
            show_saved(self._window, saved)

        work = filling(path, commit, file, None, Details(message="First version", selection=selection))
        self._runner.write(f"Saving {file.name}", work, show, can_be_cancelled=True)

    def _ask_two_files(self) -> None:
        old = dialogs.choose_file(self._window, "Choose the old file")
        if old and (new := dialogs.choose_file(self._window, f"Choose the new file, to compare with {old.name}")):
            self.compare(old, new)

    def _ask_two_folders(self) -> None:
        old = dialogs.choose_folder(self._window, "Choose the old folder")
        if old and (new := dialogs.choose_folder(self._window, f"Choose the new folder, to compare with {old.name}")):
            self.compare(old, new)

    def compare(self, old: Path, new: Path) -> None:
        """Shows two files or folders as the two versions of a repository that is thrown away afterwards."""
        folders = [path for path in (new, old) if path.is_dir()]
        if not folders:
            self._show_pair(old, new, save_file_pair)
            return

        def go_on(proposal: Proposal) -> None:
            if proposal.is_settled or proposal.takes_everything:
                self._show_pair(old, new, save_folder_pair, proposal.selection.text())
                return
            dialog = FilesDialog(self._window, folders[0], proposal, "Compare", may_write=False)
            dialog.accepted.connect(
                lambda: self._show_pair(old, new, save_folder_pair, dialog.proposal.selection.text())
            )
            dialog.open()

        read_proposal(self._runner, folders[0], go_on)

    def _show_pair(self, old: Path, new: Path, verb: Callable[..., object], *arguments: object) -> None:
        folder = Path(tempfile.mkdtemp(prefix="ontotrail-"))
        self._temporary_folders.append(folder)
        path = folder / f"files{SUFFIX}"
        fill = filling(path, verb, old, new, *arguments)

        def work(task: Task) -> Source:
            fill(task)
            return Source.open_as_is(path)

        def show(source: Source) -> None:
            self.opened.emit(source, f"{old.name} and {new.name}", True)

        self._runner.write("Comparing the files", work, show, can_be_cancelled=True)
