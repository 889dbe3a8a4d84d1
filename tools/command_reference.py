"""Writes docs/commands.md from the command line's own help. Run it after changing a command or an option."""

import argparse
import re
import textwrap
from pathlib import Path

from ontotrail.core.cli.catalogue import GROUPS, examples_of
from ontotrail.core.cli.help_text import Row, commands_of, description, sections, shared_rows, synopsis
from ontotrail.core.cli.main import build_parser

PAGE = Path(__file__).resolve().parents[1] / "docs" / "commands.md"
_OPENING = """\
# Commands

<!-- tools/command_reference.py writes this page. Change the help in core/cli/, and run that script. -->

This page lists every command of `ontotrail-cli`, as `ontotrail-cli COMMAND --help` explains it.
[The command line](command-line.md) says what they have in common, such as the exit statuses and what a REF is."""
_OPTION = re.compile(r"(?<![\w-])(--[a-z][a-z-]*)")
_MARKUP = re.compile(r"[\\*<>\[\]|`]")


def reference() -> str:
    program = build_parser()
    commands = commands_of(program)
    contents = []
    for title, names in GROUPS.items():
        links = ", ".join(f"[{name}](#{name})" for name in names)
        contents.append(f"- **{title}:** {links}")
    parts = [_OPENING, "\n".join(contents), _table("Options of every command", shared_rows(program))]
    for title, names in GROUPS.items():
        parts.append(f"## {title}")
        for name in names:
            parts += _entry(name, commands[name])
    return "\n\n".join(parts) + "\n"


def _entry(name: str, command: argparse.ArgumentParser) -> list[str]:
    parts = [f"### {name}", f"`{synopsis(command)}`"]
    for paragraph in description(command):
        if paragraph.startswith(" "):
            parts.append(_code(textwrap.dedent(paragraph)))
        else:
            parts.append(_prose(paragraph))
    parts.append(_code("\n".join(examples_of(name))))
    for title, rows in sections(command).items():
        parts.append(_table(title, rows))
    return parts


def _code(text: str) -> str:
    return f"```sh\n{text}\n```"


def _prose(text: str) -> str:
    return _OPTION.sub(r"`\1`", _MARKUP.sub(_as_entity, text))


def _as_entity(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};"


def _table(title: str, rows: list[Row]) -> str:
    lines = [f"| {title} | Meaning |", "|---|---|"]
    for name, meaning in rows:
        # Markdown readers disagree about a bar inside code in a table, so each choice is a piece of code by itself.
        pieces = " or ".join(f"`{piece}`" for piece in name.split("|"))
        pieces = pieces.replace(" or ", ", ", name.count("|") - 1)
        lines.append(f"| {pieces} | {_prose(meaning[0].upper() + meaning[1:])} |")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
