"""How git and ssh get a password: from a front that has offered to ask, or on the terminal, or not at all.

A front offers it with `answering`. git then runs this module as its askpass program, which hands the question to the
front's process. The way there lies in the environment, so workers inherit it. No answer is logged or written down.
"""

from __future__ import annotations

import json
import logging
import os
import shlex
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .folders import cache_folder
from .program import ASKPASS, module_command

if TYPE_CHECKING:
    from multiprocessing.connection import Connection, Listener

_log = logging.getLogger(__name__)
_BRIDGE = "ONTOTRAIL_PROMPTS"


class Prompt(NamedTuple):
    """What git or ssh wants to know, in their own words."""

    text: str
    is_secret: bool
    # Whether it is answered with "yes" or "no", as when ssh meets a host for the first time.
    is_question: bool


# Gives the answer, or None if the user cancels.
Ask = Callable[[Prompt], str | None]


@contextmanager
def answering(ask: Ask) -> Iterator[None]:
    """Meanwhile, every git that this process or its workers start asks through `ask`, on a thread of its own."""
    # Imported here, since every command that runs git loads this module.
    from multiprocessing.connection import Client, Listener
    from tempfile import TemporaryDirectory

    key = os.urandom(32)
    is_over = threading.Event()
    earlier = os.environ.get(_BRIDGE)
    # The folder for temporary files may not allow programs.
    cache_folder().mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix="askpass-", dir=cache_folder()) as folder, Listener(authkey=key) as listener:
        program = _write_program(Path(folder))
        threading.Thread(target=_serve, args=(listener, ask, is_over), daemon=True).start()
        os.environ[_BRIDGE] = json.dumps({"program": str(program), "address": listener.address, "key": key.hex()})
        try:
            yield
        finally:
            if earlier is None:
                os.environ.pop(_BRIDGE, None)
            else:
                os.environ[_BRIDGE] = earlier
            is_over.set()
            # This wakes the thread.
            with suppress(OSError):
                Client(listener.address).close()


def may_use_terminal() -> bool:
    """Tells whether the user would see a question that git puts on the terminal."""
    return _BRIDGE not in os.environ and (os.isatty(0) or os.isatty(2))


def prompt_settings() -> dict[str, str]:
    """Returns the environment variables with which neither git nor ssh waits where nobody looks."""
    if may_use_terminal():
        return {}
    # Without a terminal's name, gpg asks in a window of its own or fails.
    settings = {"GIT_TERMINAL_PROMPT": "0", "SSH_ASKPASS_REQUIRE": "force", "GPG_TTY": ""}
    if _BRIDGE not in os.environ:
        return settings | {"SSH_ASKPASS": os.environ.get("SSH_ASKPASS") or "false"}
    program = json.loads(os.environ[_BRIDGE])["program"]
    return settings | {"GIT_ASKPASS": program, "SSH_ASKPASS": program}


def _write_program(folder: Path) -> Path:
    """git for Windows brings the shell that runs this."""
    program = folder / "askpass"
    command = shlex.join(module_command(ASKPASS))
    program.write_bytes(os.fsencode(f'#!/bin/sh\nexec {command} "$@"\n'))
    program.chmod(0o700)
    return program


def _serve(listener: Listener, ask: Ask, is_over: threading.Event) -> None:
    from multiprocessing import AuthenticationError

    while not is_over.is_set():
        # Whoever asked may be gone by the time the answer comes.
        with suppress(OSError, EOFError, AuthenticationError), listener.accept() as connection:
            _answer(connection, ask)


def _answer(connection: Connection, ask: Ask) -> None:
    prompt = Prompt(*json.loads(connection.recv_bytes()))
    try:
        answer = ask(prompt)
    except Exception:
        _log.exception("a question of git's could not be put to the user")
        answer = None
    connection.send_bytes(json.dumps(answer).encode())


def _prompt_of(text: str, kind: str) -> Prompt:
    is_question = kind == "confirm" or "(yes/no" in text
    return Prompt(text.strip(), is_secret=not (is_question or text.startswith("Username")), is_question=is_question)


def _askpass() -> int:
    """Runs as git's or ssh's askpass program: the question is the argument, and the answer is printed."""
    from multiprocessing.connection import Client

    kind = os.environ.get("SSH_ASKPASS_PROMPT", "")
    if kind == "none":
        # ssh only says that a security key wants to be touched.
        return 0
    prompt = _prompt_of(" ".join(sys.argv[1:]), kind)
    bridge = json.loads(os.environ[_BRIDGE])
    try:
        with Client(bridge["address"], authkey=bytes.fromhex(bridge["key"])) as connection:
            connection.send_bytes(json.dumps(prompt).encode())
            answer = json.loads(connection.recv_bytes())
    except (OSError, EOFError):
        return 1
    if answer is None:
        return 1
    sys.stdout.buffer.write(answer.encode() + b"\n")
    return 0


if __name__ == "__main__":
    sys.exit(_askpass())
