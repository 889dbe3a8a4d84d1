"""`ontotrail-cli`: parses the arguments, runs one command, and turns errors into messages."""

import argparse
import gc
import io
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import CheckError, ConsentError, OntotrailError, describe_os_error
from ..log import is_logging, log_file, start_logging
from ..release import __version__
from .common import DIFFERENCE, ERROR, note

_log = logging.getLogger(__name__)
_INTERRUPTED = 130
_MANY_OBJECTS = 500_000
# The modules that add commands. The daily ones come first and the specialists' last, since they are loaded in order.
_MODULES = (
    "diff",
    "versions",
    "documents",
    "branches",
    "merge",
    "git_drivers",
    "review",
    "blame",
    "git",
    "models",
    "maintenance",
    "check",
    "query",
    "history_documents",
    "towl_instances",
    "towl_documents",
    "services",
)


def build_parser(wanted: str = "") -> argparse.ArgumentParser:
    """Builds the parser. It stops at the module that has the `wanted` command, since loading all takes a while."""
    parser = argparse.ArgumentParser(prog="ontotrail-cli", description="A version manager for ontologies.")
    parser.add_argument("--version", action="version", version=f"ontotrail {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    if wanted == "--version":
        return parser
    for module in _MODULES:
        import_module(f".{module}", __package__).add_commands(commands)
        if wanted in commands.choices:
            break
    return parser


def run(words: Sequence[str] | None = None) -> int:
    """Runs one command, and returns its exit status."""
    if words is None:
        words = sys.argv[1:]
    name = words[0] if words else ""
    arguments = build_parser(name).parse_args(words)
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except CheckError as error:
        note(f"refused: {error}")
        if isinstance(error, ConsentError):
            note("Give --yes to go on, or --leave-instances to change the schema alone.")
        return DIFFERENCE
    except OntotrailError as error:
        _log.info("%s failed: %s", name, error)
        note(f"error: {error}")
    except BrokenPipeError:
        # The reader of a pipe, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _log.info("%s failed: %s", name, error)
        note(f"error: {describe_os_error(error)}")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        if os.environ.get("ONTOTRAIL_DEBUG"):
            raise
        _report_bug(name, error)
    else:
        return status
    return ERROR


def _report_bug(command: str, error: Exception) -> None:
    advice = "Set ONTOTRAIL_DEBUG=1 to see where"
    if is_logging():
        _log.error("%s failed unexpectedly", command, exc_info=error)
        advice = f"{log_file()} says where"
    note(f"error: unexpected {type(error).__name__}: {error}. {advice}")


def main() -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A file or pipe gets UTF-8 on every system; a terminal gets what it can show.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    # Looking for cycles as often as usual would take a third of the time, and a diff makes too few to look at all.
    gc.set_threshold(0 if sys.argv[1:2] == ["diff"] else 100_000, 5, 5)
    start_logging()
    status = run()
    if sys.getallocatedblocks() > _MANY_OBJECTS:
        # Freeing them one by one would add seconds, and every file is closed by now.
        sys.stderr.flush()
        os._exit(status)
    return status
