"""Completion of commands, options and choices in a shell. The shell asks the program itself, so it needs no Python."""

from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING

from .common import SUCCESS, Arguments, command
from .parser import PROGRAM

if TYPE_CHECKING:
    from .common import Commands


def add_commands(commands: Commands) -> None:
    parser = command(commands, "completion", run_completion, repository=False)
    parser.add_argument("shell", choices=("bash", "zsh", "fish"), help="the shell that you use")


def run_completion(arguments: Arguments) -> int:
    """Print the script with which the Tab key completes commands and options.

    Put the line for your shell at the end of the file that is named beside it:

        eval "$(ontotrail-cli completion bash)"    # ~/.bashrc
        eval "$(ontotrail-cli completion zsh)"     # ~/.zshrc, after compinit
        ontotrail-cli completion fish | source     # ~/.config/fish/config.fish
    """
    from argcomplete.shell_integration import shellcode

    sys.stdout.write(shellcode([PROGRAM], shell=arguments.shell))
    return SUCCESS


def answer_shell(parser: argparse.ArgumentParser) -> None:
    """Tells the shell what may follow on the line that it put into the environment, and ends the process."""
    from argcomplete import autocomplete

    autocomplete(parser, always_complete_options=False)
