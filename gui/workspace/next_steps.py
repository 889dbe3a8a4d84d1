"""The buttons that lead on from a refusal. The error names its remedy, and this knows how the window carries it out."""

from __future__ import annotations

from functools import partial

from ontotrail.core.errors import Remedy

from ..actions import Actions
from ..tasks.runner import Again
from ..time.locks_dialog import ask_to_unlock
from ..versions.discard_dialog import discard_files
from ..widgets.dialogs import NextStep
from .page import WorkspacePage

# The remedies that are commands of the menus, with the text of each one's button.
_COMMANDS = {
    Remedy.PULL: {"&Pull": "pull"},
    Remedy.CREATE_BRANCH: {"Create a &branch…": "new_branch"},
    Remedy.CHOOSE_WORKING_FILE: {"Choose the &working file…": "choose_file", "Load a &version…": "load"},
    Remedy.LOCATE_REPOSITORY: {"L&ocate…": "open"},
    Remedy.RAISE_LIMITS: {"&Raise the limits…": "limits"},
    Remedy.VERIFY: {"&Verify the repository": "verify"},
}


def remedy_of(error: BaseException) -> Remedy | None:
    if isinstance(error, OSError):
        # A full disk or a missing right is mended outside the program.
        return Remedy.TRY_AGAIN
    return getattr(error, "remedy", None)


def next_steps(
    error: BaseException, again: Again | None, actions: Actions, page: WorkspacePage | None
) -> list[NextStep]:
    """`again` repeats the act that was refused. Without it, a step only clears the way."""
    remedy = remedy_of(error)
    if remedy in _COMMANDS:
        commands = _COMMANDS[remedy].items()
        return [NextStep(text, actions[name].trigger) for text, name in commands if actions[name].isEnabled()]
    if remedy is Remedy.TRY_AGAIN and again:
        return [NextStep("&Try again", again)]
    if page is None:
        return []
    if remedy is Remedy.SAVE_OR_DISCARD:
        return _save_or_discard(page, again)
    if remedy is Remedy.FINISH_MERGE and page.workspace.history.pending:
        return [NextStep("Show the &merge", page.merge.show)]
    if remedy is Remedy.UNLOCK:
        return [NextStep("&Unlock…", partial(ask_to_unlock, page, page.workspace, again))]
    return []


def _save_or_discard(page: WorkspacePage, again: Again | None) -> list[NextStep]:
    if again is None:
        return [NextStep("&Save version…", page.commands.save)]
    discard = partial(discard_files, page.workspace, [], again)
    return [
        NextStep("&Save and go on…", partial(page.commands.save, then=again)),
        NextStep("&Discard and go on", discard, "What you discard is kept, and Edit > Undo brings it back."),
    ]
