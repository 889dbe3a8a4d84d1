"""`ontotrail-cli`: parses the arguments, runs one command, and turns errors into messages."""

import argparse
import gc
import logging
import os
import re
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module

from ..errors import CheckError, ConsentError, OntotrailError, describe_os_error, is_closed_pipe
from ..log import is_logging, log_file, start_logging
from ..notices import listening
from ..release import __version__
from .common import DIFFERENCE, ERROR, Arguments, note, shows_all_warnings
from .parser import PROGRAM, Parser, ProgramParser, add_shared_options
from .streams import configure_output, discard_output, stand_in_for_missing_output

_log = logging.getLogger(__name__)
_INTERRUPTED = 130
_MANY_OBJECTS = 500_000
# The commands that each module adds. Loading them all takes a while, so a command loads only its own.
_COMMANDS_BY_MODULE = {
    "diff": "diff status",
    "migrate": "migrate",
    "versions": "init commit restore commit-patch import-folder log example",
    "documents": "checkout convert problems imports",
    "sources": "sources",
    "completion": "completion",
    "branches": "branch switch",
    "merge": "merge cherry-pick resolve merge-files",
    "git_drivers": "git-merge-driver git-diff-driver git-merge-check",
    "review": "review renames discard revert patch",
    "blame": "history blame search",
    "git": "import-git clone pull push git-setup",
    "pull_request": "pr-comment pr-post ci-setup",
    "models": "list create rename remove metadata amend undo",
    "maintenance": "verify reindex backup",
    "check": "check why bisect",
    "query": "query queries intervals constraints serve",
    "history_documents": "export-history import-history extract tag fetch publish lock unlock",
    "towl_instances": "apply propagate link unlink view-under",
    "towl_documents": (
        "annotations export-temporal import-temporal unsquash validate-schema validate-instances representation squash"
    ),
    "services": "services add-service rate withdraw-rating ratings select import-services",
}


def build_parser(wanted: str = "") -> argparse.ArgumentParser:
    """Builds a parser that knows the `wanted` command, or all of them if there is no such command."""
    parser = ProgramParser(prog=PROGRAM, description="A version manager for ontologies.", add_help=False)
    add_shared_options(parser)
    parser.add_argument("--version", action="version", version=f"ontotrail {__version__}")
    commands = parser.add_subparsers(
        prog=PROGRAM, dest="command_name", metavar="COMMAND", required=True, parser_class=Parser
    )
    for module in _modules_for(wanted):
        import_module(f".{module}", __package__).add_commands(commands)
    return parser


def _modules_for(wanted: str) -> list[str]:
    if wanted == "--version":
        return []
    for module, names in _COMMANDS_BY_MODULE.items():
        if wanted in names.split():
            return [module]
    return list(_COMMANDS_BY_MODULE)


def run(words: Sequence[str] | None = None) -> int:
    """Runs one command, and returns its exit status."""
    stand_in_for_missing_output()
    if words is None:
        words = sys.argv[1:]
    defaults = Arguments(color="auto", all_warnings=False)
    arguments = build_parser(words[0] if words else "").parse_args(words, defaults)
    shows_all_warnings.set(arguments.all_warnings)
    with _terminal(arguments):
        return _run_command(arguments)


def _terminal(arguments: Arguments) -> AbstractContextManager[None]:
    if arguments.color != "always" and not sys.stdout.isatty() and not sys.stderr.isatty():
        return nullcontext()
    from .terminal import in_charge

    # While git runs a driver, the terminal is git's. A server's work has no end to draw a bar towards.
    without_bar = [*_COMMANDS_BY_MODULE["git_drivers"].split(), "serve"]
    with_progress = arguments.command_name not in without_bar
    return in_charge(arguments.color, all_warnings=arguments.all_warnings, with_progress=with_progress)


def _run_command(arguments: Arguments) -> int:
    name = arguments.command_name
    try:
        with listening(note):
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
    except OSError as error:
        _log.info("%s failed: %s", name, error)
        if is_closed_pipe(error):
            # The reader of a pipe, such as `head`, has seen enough.
            discard_output()
        else:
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


def _complete() -> None:
    from .completion import answer_shell

    typed = os.environ.get("COMP_LINE", "")[: int(os.environ.get("COMP_POINT", "0"))]
    # Until a space follows it, a command's name may be the start of a longer one.
    named = re.match(r"\s*\S+\s+(\S+)\s", typed)
    answer_shell(build_parser(named[1] if named else ""))


def main() -> int:
    if "_ARGCOMPLETE" in os.environ:
        _complete()
    configure_output()
    # Looking for cycles as often as usual would take a third of the time, and a diff makes too few to look at all.
    gc.set_threshold(0 if sys.argv[1:2] == ["diff"] else 100_000, 5, 5)
    start_logging()
    status = run()
    if sys.getallocatedblocks() > _MANY_OBJECTS:
        # Freeing them one by one would add seconds, and every file is closed by now.
        sys.stderr.flush()
        os._exit(status)
    return status
