"""Runs the user's git, so that their credentials and settings apply. It never waits where nobody looks."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from copy import copy
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from ..errors import GitError
from ..processes import NO_CONSOLE
from ..progress import Progress, terminal_lent
from ..prompts import may_use_terminal, prompt_settings
from .failures import cause_of, without_passwords

# Set inside a hook or a driver, these would point git at another repository.
_LOCATING = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX", "GIT_OBJECT_DIRECTORY")
# No editor or pager opens, and git's messages are in the language in which `failures.py` knows them.
_ALWAYS = {"GIT_EDITOR": ":", "GIT_SEQUENCE_EDITOR": ":", "GIT_PAGER": "cat", "LANGUAGE": "en"}
# Hooks would inherit these, and one that looks at `*.ttl` would then find no file to object to.
_UNLESS_HOOKS_RUN = {"GIT_OPTIONAL_LOCKS": "0", "GIT_LITERAL_PATHSPECS": "1"}
_RUNS_HOOKS = ("am", "cherry-pick", "clone", "commit", "hook", "merge", "push", "rebase", "revert", "switch")
# These may ask for a password or a passphrase, or run a hook or a filter that does.
_MAY_ASK = (*_RUNS_HOOKS, "checkout-index", "commit-tree", "fetch", "ls-remote", "read-tree", "stash", "tag")
_SHARE_DONE = re.compile(rb"(?:remote: )?([A-Z][a-z ]+): +(\d+)% \(")
_TALLY = re.compile(rb"(?:remote: )?(?:Enumerating objects|Total \d|Delta compression|Cloning into)")
_SECONDS_TO_TIDY = 5


class Git:
    def __init__(self, folder: Path, name: str | None = None, options: tuple[str, ...] = ()) -> None:
        """Errors start with `name`, or else the folder. `options` go before every command."""
        program = shutil.which("git")
        if program is None:
            raise GitError(
                f"this needs git, which is not on the PATH. {_how_to_get_git()}, and then start Ontotrail again"
            )
        self._program = program
        self._options = options
        self._settings: dict[str, str] = {}
        self.folder = folder
        self._name = without_passwords(name or str(folder))

    def _start(
        self,
        words: tuple[str, ...],
        stdin: int | IO[bytes],
        stderr: int | IO[bytes],
        env: Mapping[str, str] | None = None,
        stdout: int | IO[bytes] = subprocess.PIPE,
    ) -> subprocess.Popen[bytes]:
        environment = {name: value for name, value in os.environ.items() if name not in _LOCATING}
        environment |= _ALWAYS | prompt_settings() | self._settings
        if _command_in(words) not in _RUNS_HOOKS:
            environment |= _UNLESS_HOOKS_RUN
        return subprocess.Popen(
            [self._program, "-C", str(self.folder), *self._options, *words],
            stdin=stdin,
            stdout=stdout,
            stderr=stderr,
            env={**environment, **(env or {})},
            creationflags=NO_CONSOLE,
            # In a session of its own, nothing that git starts can ask on a terminal.
            start_new_session=not may_use_terminal(),
        )

    def run(
        self, *words: str, feed: bytes | IO[bytes] = b"", env: Mapping[str, str] | None = None
    ) -> subprocess.CompletedProcess[bytes]:
        """Runs a command, with more environment variables if need be, and leaves its failure to the caller."""
        with terminal_lent() if _command_in(words) in _MAY_ASK else nullcontext():
            if _command_in(words) in _RUNS_HOOKS and isinstance(feed, bytes):
                return self._run_without_pipes(words, feed, env)
            stdin = subprocess.PIPE if isinstance(feed, bytes) else feed
            with _ended_gently(self._start(words, stdin, subprocess.PIPE, env)) as process:
                output, errors = process.communicate(feed if isinstance(feed, bytes) else None)
        return subprocess.CompletedProcess(words, process.returncode, output, errors)

    def _run_without_pipes(
        self, words: tuple[str, ...], feed: bytes, env: Mapping[str, str] | None
    ) -> subprocess.CompletedProcess[bytes]:
        """git then finishes its step even if this program dies, and nothing that a hook leaves running holds it up."""
        with TemporaryFile() as given, TemporaryFile() as output, TemporaryFile() as errors:
            given.write(feed)
            given.seek(0)
            with _ended_gently(self._start(words, given, errors, env, output)) as process:
                process.wait()
            output.seek(0)
            errors.seek(0)
            return subprocess.CompletedProcess(words, process.returncode, output.read(), errors.read())

    def __call__(self, *words: str, feed: bytes | IO[bytes] = b"", env: Mapping[str, str] | None = None) -> bytes:
        done = self.run(*words, feed=feed, env=env)
        if done.returncode:
            raise self.failure(done)
        return done.stdout

    def offline(self) -> Git:
        """Returns a git that fails where a partial clone would fetch what it lacks."""
        git = copy(self)
        git._settings = {"GIT_ALLOW_PROTOCOL": "none", "GIT_NO_LAZY_FETCH": "1"}
        return git

    def failure(self, done: subprocess.CompletedProcess[bytes]) -> GitError:
        """Returns the error for a command that failed."""
        return GitError(f"{self._name}: git {_command_in(done.args)} failed: {cause_of(done.stderr or done.stdout)}")

    def transfer(self, command: str, *words: str, progress: Progress) -> subprocess.CompletedProcess[bytes]:
        """Runs clone, fetch or push with progress. All else that git printed is returned as its errors."""
        words = (command, "--progress", *words)
        said = []
        # git may ask for a password at any time but in the middle of counting or sending.
        with ExitStack() as loan:
            loan.enter_context(terminal_lent())
            with _ended_gently(self._start(words, subprocess.DEVNULL, subprocess.STDOUT)) as process:
                assert process.stdout
                for line in _lines_of(process.stdout):
                    if share := _SHARE_DONE.match(line):
                        progress(share[1].decode(), int(share[2]) / 100)
                        loan.close()
                        if share[2] == b"100":
                            loan.enter_context(terminal_lent())
                    elif not _TALLY.match(line):
                        said.append(line)
                process.wait()
        return subprocess.CompletedProcess(words, process.returncode, b"", b"\n".join(said))

    def start(self, *words: str) -> subprocess.Popen[bytes]:
        """Starts a command that answers questions as long as it runs."""
        return self._start(words, subprocess.PIPE, subprocess.DEVNULL)

    def text(self, *words: str) -> str:
        return os.fsdecode(self(*words)).removesuffix("\n")

    def answer(self, *words: str) -> str | None:
        """Asks a question to which git says no by failing, which gives None."""
        done = self.run(*words)
        if done.returncode:
            return None
        return os.fsdecode(done.stdout).removesuffix("\n")

    def blobs_at(self, commits: list[str], path: str) -> dict[str, str]:
        """Returns the hash of the file at `path`, for each commit that has one there."""
        if "\n" in path:
            raise GitError(f"{path!r}: a file name with a line break cannot be followed")
        feed = b"".join(os.fsencode(f"{commit}:{path}\n") for commit in commits)
        lines = self("cat-file", "--batch-check=%(objecttype) %(objectname)", feed=feed).split(b"\n")
        blobs = {}
        for commit, line in zip(commits, lines, strict=False):
            if line.startswith(b"blob "):
                blobs[commit] = line.removeprefix(b"blob ").decode()
        return blobs


def _how_to_get_git() -> str:
    if sys.platform == "win32":
        return "Install Git for Windows from git-scm.com (GitHub Desktop keeps its own git to itself)"
    if sys.platform == "darwin":
        return "Run 'xcode-select --install' in Terminal"
    return "Install your system's git package"


def _command_in(words: tuple[str, ...]) -> str:
    while words[0] == "-c":
        words = words[2:]
    return words[0]


@contextmanager
def _ended_gently(process: subprocess.Popen[bytes]) -> Iterator[subprocess.Popen[bytes]]:
    """When the work is interrupted, git is asked to end, since it would leave its lock files if it were killed."""
    with process:
        try:
            yield process
        except BaseException:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_TIDY)
            process.kill()
            process.wait()
            raise


def _lines_of(stream: IO[bytes]) -> Iterator[bytes]:
    """Yields lines as they come. git ends those that show progress with a carriage return."""
    rest = b""
    while piece := os.read(stream.fileno(), 1 << 16):
        *lines, rest = re.split(rb"[\r\n]", rest + piece)
        yield from lines
    yield rest
