"""Errors that a user can act on. Anything else that is raised is a bug."""

from __future__ import annotations

import errno
from enum import Enum, auto
from pathlib import Path


class Remedy(Enum):
    """What clears the way after a refusal. The message says it in words, and the window makes buttons of it."""

    SAVE_OR_DISCARD = auto()
    FINISH_MERGE = auto()
    PULL = auto()
    CREATE_BRANCH = auto()
    CHOOSE_WORKING_FILE = auto()
    LOCATE_REPOSITORY = auto()
    UNLOCK = auto()
    RAISE_LIMITS = auto()
    VERIFY = auto()
    # The cause lies outside Ontotrail or has passed, so the same act may work now.
    TRY_AGAIN = auto()


class OntotrailError(Exception):
    """Base of every error that Ontotrail raises on purpose."""

    remedy: Remedy | None = None

    def __init__(self, *details: object, remedy: Remedy | None = None) -> None:
        super().__init__(*details)
        if remedy:
            self.remedy = remedy


class ArgumentError(OntotrailError, TypeError, ValueError):
    """A program passed the API a value of the wrong kind."""


class RepositoryError(OntotrailError):
    """The repository cannot be opened, or cannot do what was asked."""


class UnsavedWorkError(RepositoryError):
    """The working file would have to be replaced, but holds work that no version does."""

    remedy = Remedy.SAVE_OR_DISCARD

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.path = path

    def __str__(self) -> str:
        return f"{self.path} holds unsaved work; save it, or load a version over it, first"


class OtherBranchError(RepositoryError):
    """A save would bring along changes that the same file has saved to another branch."""

    def __init__(self, path: Path, other: str, current: str) -> None:
        super().__init__(path, other, current)
        self.path = path
        self.other = other
        self.current = current

    def __str__(self) -> str:
        return (
            f"{self.path} still holds what it saved on {self.other}, but the current branch is {self.current}, so "
            f"nothing was saved. Name the branch that is meant: {self.other} to go on there, or {self.current} to "
            "bring those changes along"
        )


class SeveralFilesError(RepositoryError):
    """Something that works on one document was asked of a version that was saved from a folder."""


class BrokenModuleError(RepositoryError):
    """A file that could be read before no longer can, so the folder was not saved. The message names the place."""

    remedy = Remedy.TRY_AGAIN


class NotFoundError(RepositoryError):
    """A name or reference matches nothing, or more than one thing."""


class AmbiguousNameError(NotFoundError):
    """A name matches several entities."""


class ConversionError(OntotrailError):
    """A syntax cannot carry some statements. The message lists them."""


class PatchError(OntotrailError):
    """A patch does not fit what it is applied to. The message lists the statements that failed."""


class GitError(OntotrailError):
    """git is missing or failed, or a remote cannot take or give what was asked."""

    remedy = Remedy.TRY_AGAIN


class MissingObjectError(GitError):
    """git lacks a file of its history, as a partial clone does."""


class HookError(GitError):
    """git made no commit, since a hook refused it or it could not be signed. `output` is all that they printed."""

    def __init__(self, summary: str, output: str) -> None:
        super().__init__(summary, output)
        self.summary = summary
        self.output = output

    def __str__(self) -> str:
        return f"{self.summary}:\n{self.output}" if self.output else self.summary


class IdentityError(GitError):
    """git does not know the name and the email address to put on a commit."""


class UnmergedBranchError(RepositoryError):
    """A branch was not deleted, since no other branch or tag holds its commits."""


class UndecidedError(OntotrailError):
    """The reasoner ran out of time or memory, or failed."""

    remedy = Remedy.RAISE_LIMITS


class CheckError(OntotrailError):
    """A version failed a check, so nothing was saved."""


class LockedError(CheckError):
    """It would change a locked entity. The message names the change."""

    remedy = Remedy.UNLOCK


class ConstantError(CheckError):
    """It would change what is declared constant. The message names the change and the annotation."""


class ConsentError(CheckError):
    """It would drop or change the data of instance models, and needs a yes. The message is the preview."""


class EditError(OntotrailError):
    """A step of a transaction is malformed, or its precondition fails. Nothing was changed."""


class QueryError(OntotrailError):
    """A query is malformed, or asks for what is not allowed. The message gives the place."""


class ReadOnlyError(QueryError):
    """An insert where nothing may be written."""


class ReadError(OntotrailError):
    """A document cannot be read. Names the file, the place and the cause."""

    remedy = Remedy.TRY_AGAIN

    def __init__(self, cause: str, line: int | None = None, column: int | None = None, file: str = "") -> None:
        super().__init__(cause, line, column, file)
        self.cause = cause
        self.line = line
        self.column = column
        self.file = file

    def in_file(self, file: str) -> ReadError:
        return ReadError(self.cause, self.line, self.column, file)

    def __str__(self) -> str:
        place = []
        if self.file:
            place.append(self.file)
        if self.line:
            place.append(f"line {self.line}")
        if self.column:
            place.append(f"column {self.column}")
        if not place:
            return self.cause
        return f"{', '.join(place)}: {self.cause}"


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports a write to a closed pipe as an invalid argument. For a bad path it names the file."""
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and error.filename is None)


def describe_os_error(error: OSError) -> str:
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause
