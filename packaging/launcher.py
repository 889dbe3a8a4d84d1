"""What both programs of the bundle run first: it undoes the packager's traces, and picks the module to start."""

import os
import re
import runpy
import sys
from collections.abc import MutableMapping
from importlib.util import find_spec
from pathlib import Path

from ontotrail.core.program import COMMAND_LINE, STARTABLE, WINDOW

# The Finder gives an application a PATH without these, where git-lfs, gpg and often git itself lie.
_MACOS_TOOLS = ("/opt/homebrew/bin", "/usr/local/bin")


def restore_environment(environment: MutableMapping[str, str], platform: str) -> None:
    """Keeps git, ssh and the browser from loading the bundle's libraries. This process has read the path already."""
    # Without these, a child that is ours starts afresh and finds the libraries by itself.
    for name in [name for name in environment if name.startswith("_PYI_")]:
        del environment[name]
    if platform == "linux":
        environment.pop("LD_LIBRARY_PATH", None)
        if "LD_LIBRARY_PATH_ORIG" in environment:
            environment["LD_LIBRARY_PATH"] = environment.pop("LD_LIBRARY_PATH_ORIG")
    elif platform == "darwin":
        folders = environment.get("PATH", os.defpath).split(":")
        if set(folders).isdisjoint(_MACOS_TOOLS):
            environment["PATH"] = ":".join([*_MACOS_TOOLS, *folders])


def restore_dll_search() -> None:
    """Windows passes the packager's folder of DLLs on to children. One that Python adds stays in this process."""
    import ctypes

    os.add_dll_directory(sys._MEIPASS)
    ctypes.windll.kernel32.SetDllDirectoryW(None)


def module_and_arguments(program: str, words: list[str]) -> tuple[str, list[str]]:
    """Tells what to run, by the program's own name or by the words that `core/program.py` makes."""
    if len(words) >= 3 and words[:2] == ["-P", "-m"] and words[2] in STARTABLE:
        return words[2], words[3:]
    if Path(program).stem.lower() == "ontotrail":
        return WINDOW, words
    return COMMAND_LINE, words


def module_asked_for(words: list[str]) -> str | None:
    """git's settings ask whether Ontotrail is still there by importing a module. No other code is ever run."""
    if len(words) != 3 or words[:2] != ["-P", "-c"]:
        return None
    if statement := re.fullmatch(r"import (ontotrail(?:\.\w+)+)", words[2]):
        return statement[1]
    return None


def main() -> None:
    restore_environment(os.environ, sys.platform)
    if sys.platform == "win32":
        restore_dll_search()
    if sys.stdout is None or sys.stderr is None:
        from ontotrail.core.cli.streams import stand_in_for_missing_output

        stand_in_for_missing_output()
    if wanted := module_asked_for(sys.argv[1:]):
        sys.exit(0 if find_spec(wanted) else 1)
    module, sys.argv[1:] = module_and_arguments(sys.executable, sys.argv[1:])
    runpy.run_module(module, run_name="__main__")


if __name__ == "__main__":
    main()
