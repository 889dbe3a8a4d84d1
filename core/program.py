"""How Ontotrail starts itself again: for a worker, from git, or from a desktop's menu.

An installation does so through its Python. A bundle has none, so its `ontotrail-cli` answers the same `-P -m MODULE`
(see `packaging/launcher.py`). What is written into git's settings thus has one form, which each can check.
"""

import os
import sys
from pathlib import Path

COMMAND_LINE = "ontotrail.core.cli"
WINDOW = "ontotrail.gui"
WORKER = "ontotrail.core.worker"
ASKPASS = "ontotrail.core.prompts"
STARTABLE = (COMMAND_LINE, WINDOW, WORKER, ASKPASS)


def is_bundled() -> bool:
    return bool(getattr(sys, "frozen", False))


def interpreter() -> str:
    """Returns the program that runs our modules, spelt so that git's shell takes it on Windows too."""
    if is_bundled():
        # On Windows, only this one of a bundle's two programs has standard streams.
        return _in_bundle("ontotrail-cli")
    return Path(sys.executable).as_posix()


def module_command(module: str, python: str | None = None) -> list[str]:
    """Returns the words that run a module of `STARTABLE`, in this installation or in that of another interpreter."""
    # -P keeps the working folder, which may hold anything, off the module path.
    return [python or interpreter(), "-P", "-m", module]


def import_command(module: str, python: str) -> list[str]:
    """Returns the words of a command that succeeds only if the interpreter is there and has the module."""
    return [python, "-P", "-c", f"import {module}"]


def window_command() -> list[str]:
    if is_bundled():
        return [_in_bundle("ontotrail")]
    return module_command(WINDOW)


def is_at_passing_place() -> bool:
    """macOS runs a downloaded application from a random folder that vanishes, until the user has moved it."""
    return is_bundled() and "AppTranslocation" in Path(sys.executable).parts


def _in_bundle(name: str) -> str:
    if sys.platform == "win32":
        name += ".exe"
    return Path(os.path.realpath(sys.executable)).with_name(name).as_posix()
