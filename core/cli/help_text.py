"""Lays out the help of the program and of each command. The manual's command reference is made of the same parts."""

import argparse
import inspect
import shutil
import textwrap
from typing import NamedTuple

from .catalogue import GROUPS, TERMS, examples_of
from .parser import PROGRAM

SHARED_OPTIONS = ("--help", "--color", "--all-warnings")
_WIDEST = 100
_NARROWEST = 50
_WIDEST_NAME = 24


class Row(NamedTuple):
    """An argument, an option or a command as it is typed, and what it is for."""

    name: str
    meaning: str


def commands_of(program: argparse.ArgumentParser) -> dict[str, argparse.ArgumentParser]:
    (commands,) = [action for action in program._actions if isinstance(action, argparse._SubParsersAction)]
    return dict(commands.choices)


def summary(command: argparse.ArgumentParser) -> str:
    """Returns the first sentence of a command's description."""
    return description(command)[0].partition(". ")[0].removesuffix(".")


def description(command: argparse.ArgumentParser) -> list[str]:
    """Returns the paragraphs, each as one line. An indented one is meant to be copied, and stays as it is."""
    paragraphs = []
    for paragraph in inspect.cleandoc(command.description or "").split("\n\n"):
        paragraphs.append(paragraph if paragraph.startswith(" ") else " ".join(paragraph.split()))
    return paragraphs


def synopsis(command: argparse.ArgumentParser) -> str:
    """Returns how a command is typed, with only the options that it cannot do without."""
    words = [command.prog]
    for action in command._actions:
        if not action.option_strings:
            words.append(_argument_form(action))
    for action in command._actions:
        if action.option_strings and action.required:
            words.append(f"{action.option_strings[0]} {_value_name(action)}")
    return " ".join([*words, "[options]"])


def sections(command: argparse.ArgumentParser) -> dict[str, list[Row]]:
    """Returns a command's own arguments and options, by heading."""
    found = {}
    for group in command._action_groups:
        rows = [_row(action) for action in group._group_actions if not _is_shared(action)]
        if rows:
            found[(group.title or "").removeprefix("positional ").capitalize()] = rows
    return found


def shared_rows(parser: argparse.ArgumentParser) -> list[Row]:
    return [_row(action) for action in parser._actions if _is_shared(action)]


def program_help(program: argparse.ArgumentParser) -> str:
    commands = commands_of(program)
    parts = [program.format_usage(), *map(_paragraph, description(program))]
    width = max(map(len, commands))
    for title, names in GROUPS.items():
        parts.append(_table(title, [Row(name, summary(commands[name])) for name in names], width))
    parts.append(_table("Options", [*shared_rows(program), Row("--version", "show which release this is")]))
    parts.append(_paragraph(f"'{PROGRAM} COMMAND --help' explains a command, with an example."))
    return "\n".join(parts)


def command_help(command: argparse.ArgumentParser) -> str:
    # An example is never broken, so that it can be copied.
    examples = "".join(f"  {example}\n" for example in examples_of(command.prog.split()[-1]))
    parts = [command.format_usage(), *map(_paragraph, description(command)), f"Examples:\n{examples}"]
    tables = sections(command) | {"Options of every command": shared_rows(command)}
    names = []
    for title, rows in tables.items():
        parts.append(_table(title, rows))
        names += [row.name for row in rows]
    if "--repo REPO" in names:
        # Its arguments then name versions.
        names.append("REF")
    for term, meaning in TERMS.items():
        if any(term in name for name in names):
            parts.append(_paragraph(meaning))
    return "\n".join(parts)


def _is_shared(action: argparse.Action) -> bool:
    return any(option in SHARED_OPTIONS for option in action.option_strings)


def _row(action: argparse.Action) -> Row:
    choices = ", ".join(map(str, action.choices or ()))
    meaning = (action.help or "") % {"default": action.default, "choices": choices}
    if not action.option_strings:
        return Row(_value_name(action).strip("[]"), meaning)
    name = ", ".join(action.option_strings)
    if action.nargs != 0:
        name += f" {_value_name(action)}"
    return Row(name, meaning)


def _value_name(action: argparse.Action) -> str:
    if isinstance(action.metavar, tuple):
        return " ".join(action.metavar)
    if action.metavar:
        return action.metavar
    if action.choices:
        return "|".join(map(str, action.choices))
    return action.dest.upper()


def _argument_form(action: argparse.Action) -> str:
    name = _value_name(action)
    forms: dict[object, str] = {"?": f"[{name}]", "*": f"[{name} ...]", "+": f"{name} ..."}
    return forms.get(action.nargs, name)


def _line_width() -> int:
    return max(_NARROWEST, min(_WIDEST, shutil.get_terminal_size((_WIDEST + 1, 24)).columns - 1))


def _paragraph(text: str) -> str:
    if text.startswith(" "):
        return f"{text}\n"
    return textwrap.fill(text, _line_width(), break_on_hyphens=False) + "\n"


def _table(title: str, rows: list[Row], name_width: int = _WIDEST_NAME) -> str:
    indent = " " * (name_width + 4)
    lines = [f"{title}:"]
    for name, meaning in rows:
        start = f"  {name:{name_width}}  "
        if len(name) > name_width:
            lines.append(start.rstrip())
            start = indent
        lines += textwrap.wrap(
            meaning, _line_width(), initial_indent=start, subsequent_indent=indent, break_on_hyphens=False
        )
    return "\n".join(lines) + "\n"
