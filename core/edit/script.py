"""Reads a script of steps, such as `AddClass("zoo", "Goat")`."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..errors import ReadError

# Space, semicolons and comments.
_GAP = re.compile(r"(?:[\s;]+|(?:#|--|//)[^\n]*)*+")
_STEP_NUMBER = re.compile(r"(?:\((?:[ivxlcdm]+|\d+)\)|\d+[.)])\s*", re.IGNORECASE)
_BEGIN = re.compile(r"begin(?:[ \t]+transaction)?\b", re.IGNORECASE)
_COMMIT = re.compile(r"commit(?:[ \t]+transaction)?\b", re.IGNORECASE)
_WORD = re.compile(r"[A-Za-z]\w*")
_SPACE = re.compile(r"\s*")
_QUOTES = ('"', "“", "”")
_END_OF_ARGUMENT = re.compile(r"\s*[,)]")
# An IRI, something in quotes, or one character.
_PIECE = re.compile(r"""<[^<>\s]*>|'[^'\n]*'|"(?:[^"\\]|\\.)*"|“[^”]*”|.""", re.DOTALL)
_EXPECTED_STEP = 'expected a step, such as AddClass("zoo", "Goat")'


class Step(NamedTuple):
    """A call of a primitive or an operation, with its line if it comes from a script."""

    name: str
    arguments: tuple[str, ...]
    line: int | None = None


def read_script(text: str, file: str) -> list[Step]:
    """Returns the steps of a script. `Begin Transaction` and `Commit` may both be left out."""
    scanner = _Scanner(text, file)
    steps = []
    has_begun = scanner.skip_to_step() and bool(scanner.take(_BEGIN))
    has_committed = False
    while scanner.skip_to_step():
        if has_committed:
            raise scanner.error("something follows Commit; a script holds one transaction")
        if scanner.take(_COMMIT):
            has_committed = True
        else:
            steps.append(scanner.step())
    if has_begun and not has_committed:
        raise scanner.error("the transaction has no Commit; is the file cut off?")
    if not steps:
        raise ReadError("it holds no step", file=file)
    return steps


class _Scanner:
    def __init__(self, text: str, file: str) -> None:
        self._text = text
        self._file = file
        self._position = 0

    @property
    def _line(self) -> int:
        return self._text.count("\n", 0, self._position) + 1

    def error(self, cause: str) -> ReadError:
        column = self._position - self._text.rfind("\n", 0, self._position)
        return ReadError(cause, self._line, column, self._file)

    def take(self, pattern: re.Pattern[str]) -> str:
        """Moves past what the pattern matches here, and returns it."""
        match = pattern.match(self._text, self._position)
        if match is None:
            return ""
        self._position = match.end()
        return match[0]

    def _is_at(self, *signs: str) -> bool:
        return self._text.startswith(signs, self._position)

    def skip_to_step(self) -> bool:
        """Moves past comments and the number of a step. Returns False at the end of the script."""
        self.take(_GAP)
        if self._position == len(self._text):
            return False
        self.take(_STEP_NUMBER)
        return True

    def step(self) -> Step:
        line = self._line
        if self.take(_BEGIN):
            raise self.error(_EXPECTED_STEP)
        name = self.take(_WORD)
        if not name:
            raise self.error(_EXPECTED_STEP)
        return Step(name, self._arguments(), line)

    def _arguments(self) -> tuple[str, ...]:
        self.take(_SPACE)
        if not self._is_at("("):
            raise self.error("expected the arguments, in brackets")
        arguments = []
        while not self._is_at(")"):
            # This passes the opening bracket or a comma.
            self._position += 1
            self.take(_SPACE)
            if self._is_at(*_QUOTES):
                arguments.append(self._quoted_argument())
            else:
                arguments.append(self._bare_argument())
            self.take(_SPACE)
        self._position += 1
        return tuple(arguments)

    def _quoted_argument(self) -> str:
        """Reads up to where the quotes pair up before a comma or bracket, since they may nest without escapes."""
        text = self._text
        start = self._position + 1
        inner_quotes = 0
        is_escaped = False
        for position in range(start, len(text)):
            character = text[position]
            if character in _QUOTES and not is_escaped:
                if inner_quotes % 2 == 0 and character != "“" and _END_OF_ARGUMENT.match(text, position + 1):
                    self._position = position + 1
                    argument = text[start:position]
                    if not inner_quotes:
                        argument = re.sub(r'\\(["\\])', r"\1", argument)
                    return argument.strip()
                inner_quotes += 1
            is_escaped = character == "\\" and not is_escaped
        raise self.error("this quote is never closed, or no comma or bracket follows it")

    def _bare_argument(self) -> str:
        start = self._position
        depth = 0
        while depth or not self._is_at(",", ")"):
            piece = self.take(_PIECE)
            if not piece:
                self._position = start
                raise self.error("the bracket of this step is never closed")
            if piece in ("(", "[", "{"):
                depth += 1
            elif piece in (")", "]", "}") and depth:
                depth -= 1
        argument = self._text[start : self._position].strip()
        # Single quotes mark a label, unless they serve to hold double ones.
        if argument.startswith("'") and argument.endswith("'") and '"' in argument:
            return argument[1:-1]
        return argument
