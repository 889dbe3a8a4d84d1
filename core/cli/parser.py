"""The parser of arguments: argparse, with grouped help, short errors and suggestions."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable
from typing import Any, NoReturn

from ..model.names import printable
from ..phrases import did_you_mean

PROGRAM = "ontotrail-cli"
# argparse takes any start of an option that fits no other, and scripts may rely on that. So where a start fits one of
# the first release's options and a later one, it goes on meaning the first. --leave-instances counts as a later one,
# since it is that for some commands.
_FIRST_OPTIONS = """
    --abort --across --against --all --allow-host --allow-network --allow-outside --allow-writes --as-of --at --author
    --base --between --branch --category --check --coherent --comment --confirm --dates --delete --download --dry-run
    --enrich --equivalent --every-version --explain --fail-on --force --forget --form --format --from --grade --graded
    --help --host --into --kind --label --labels-from --language --less --limit --list --lossy
    --mapping --max-rows --mean --memory --message --model --more --name --names --namespace --no-imports --number
    --only --onto --output --pattern --port --predicate --provenance --provider --registry --reject --remove-comment
    --rename --renames --repo --save-as --saved --schema --semantic --set --since --skip-unreadable --submitter
    --subtree --syntax --take --text --tick --time --timeout --top --undo --union --unit --unreviewed --untick
    --valid-from --weight --yes
"""


class Parser(argparse.ArgumentParser):
    """The parser of one command. `ProgramParser` adds what only the program as a whole needs."""

    _words: tuple[str, ...] = ()

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> tuple[Any, list[str]]:
        self._words = tuple(sys.argv[1:] if args is None else args)
        arguments, unknown = super().parse_known_args(self._words, namespace)
        if unknown:
            # Left to argparse, this would be said by the program's parser, which does not know the command's options.
            self.error(f"unrecognized arguments: {' '.join(unknown)}")
        return arguments, unknown

    def error(self, message: str) -> NoReturn:
        lines = [f"{self.prog}: error: {message}{self._option_meant()}", self._way_to_help()]
        self.exit(2, self.format_usage() + printable("\n".join(lines)) + "\n")

    def format_usage(self) -> str:
        # Only help and errors wait for this import.
        from .help_text import synopsis

        return f"usage: {synopsis(self)}\n"

    def format_help(self) -> str:
        from .help_text import command_help

        return command_help(self)

    def _way_to_help(self) -> str:
        return f"'{self.prog} --help' lists the options, with an example."

    def _option_meant(self) -> str:
        options = list(self._option_string_actions)
        for word in self._words:
            name = word.partition("=")[0]
            if name == "--":
                break
            is_known = any(option.startswith(name) for option in options)
            if name.startswith("-") and not is_known:
                # Without their dashes, which would make any two options look alike.
                bare = [option.removeprefix("--") for option in options if option.startswith("--")]
                if suggestion := did_you_mean(name.lstrip("-"), bare, prefix="--"):
                    return suggestion
        return ""

    def _get_option_tuples(self, option_string: str) -> Any:
        fitting = super()._get_option_tuples(option_string)
        first_options = _FIRST_OPTIONS.split()
        return [match for match in fitting if match[1] in first_options] or fitting

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is None or value in action.choices:
            return
        choices = [str(choice) for choice in action.choices]
        suggestion = did_you_mean(str(value), choices)
        if isinstance(action, argparse._SubParsersAction):
            suggestion = suggestion or did_you_mean(value, ["help", "version"], prefix="--")
            raise argparse.ArgumentError(None, f"there is no command {value!r}{suggestion}")
        raise argparse.ArgumentError(
            action, f"invalid choice: {value!r} (choose from {', '.join(choices)}){suggestion}"
        )


class ProgramParser(Parser):
    """The parser that chooses the command."""

    def format_usage(self) -> str:
        return f"usage: {PROGRAM} COMMAND [arguments] [options]\n"

    def format_help(self) -> str:
        from .help_text import program_help

        return program_help(self)

    def _way_to_help(self) -> str:
        return f"'{PROGRAM} --help' lists the commands."

    def _option_meant(self) -> str:
        # What follows a command is not meant for this parser.
        self._words = self._words[:1]
        return super()._option_meant()


def add_shared_options(parser: argparse.ArgumentParser) -> None:
    """Adds what may stand before any command or after it. The defaults are the program's parser's."""
    group = parser.add_argument_group("options of every command")
    group.add_argument("-h", "--help", action="help", help="show this help")
    group.add_argument(
        "--color",
        choices=("auto", "always", "never"),
        default=argparse.SUPPRESS,
        help="when to use colour (default: auto, which is on a terminal, unless NO_COLOR is set)",
    )
    group.add_argument(
        "--all-warnings",
        action="store_true",
        default=argparse.SUPPRESS,
        help="show every warning, and do not cut a long run of them to a count",
    )
