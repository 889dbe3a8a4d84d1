"""Reads a transaction in τOWL's notation."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..errors import ReadError

_GAP = re.compile(r"(?:[\s;]+|(?:#|--|//)[^\n]*)*+")
_NUMBER = re.compile(r"(?:\((?:[ivxlcdm]+|\d+)\)|\d+[.)])\s*", re.IGNORECASE)
_WORD = re.compile(r"(?i:begin(?:[ \t]+transaction)?\b|commit(?:[ \t]+transaction)?\b)|[A-Za-z]\w*")
_SPACE = re.compile(r"\s*")
_QUOTES = '"“”'
_ENDS_ARGUMENT = re.compile(r"\s*[,)]")
_BARE_PART = re.compile(r"""<[^<>\s]*>|'[^'\n]*'|"(?:[^"\\]|\\.)*"|“[^”]*”|.""", re.S)


class Step(NamedTuple):
    name: str
    arguments: tuple[str, ...]
    line: int | None = None


class _Scanner:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.at, self._file = text, 0, file

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.at) + 1

    def error(self, cause: str) -> ReadError:
        return ReadError(cause, self.line, self.at - self.text.rfind("\n", 0, self.at), self._file)

    def take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.text, self.at)
        self.at = match.end() if match else self.at
        return match[0] if match else ""

    def _quoted(self) -> str:
        """Quotes may nest without escapes, as in the paper, so an argument ends where they pair up before , or )."""
        text, start, inner, is_escaped = self.text, self.at + 1, 0, False
        for at in range(start, len(text)):
            if text[at] in _QUOTES and not is_escaped:
                if inner % 2 == 0 and text[at] != "“" and _ENDS_ARGUMENT.match(text, at + 1):
                    self.at, found = at + 1, text[start:at]
                    return (found if inner else re.sub(r'\\(["\\])', r"\1", found)).strip()
                inner += 1
            is_escaped = text[at] == "\\" and not is_escaped
        raise self.error("this quote is never closed, or no comma or bracket follows it")

    def _bare(self) -> str:
        start, depth = self.at, 0
        while depth or self.text[self.at : self.at + 1] not in (",", ")"):
            part = self.take(_BARE_PART)
            if not part:
                self.at = start
                raise self.error("the bracket of this step is never closed")
            depth += (part in "([{") - (part in ")]}" and depth > 0)
        found = self.text[start : self.at].strip()
        return found[1:-1] if found[:1] == found[-1:] == "'" and '"' in found else found

    def arguments(self) -> tuple[str, ...]:
        self.take(_SPACE)
        if self.text[self.at : self.at + 1] != "(":
            raise self.error("expected the arguments, in brackets")
        found = []
        while self.text[self.at] != ")":
            self.at += 1
            self.take(_SPACE)
            found.append(self._quoted() if self.text.startswith(tuple(_QUOTES), self.at) else self._bare())
            self.take(_SPACE)
        self.at += 1
        return tuple(found)


def read_script(text: str, file: str) -> list[Step]:
    """`Begin Transaction` and `Commit` may both be left out."""
    scanner, steps, has_begun, has_ended = _Scanner(text, file), list[Step](), False, False
    while scanner.take(_GAP) or scanner.at < len(text):
        if scanner.at == len(text):
            break
        scanner.take(_NUMBER)
        line = scanner.line
        if has_ended:
            raise scanner.error("something follows Commit; a script holds one transaction")
        word = scanner.take(_WORD)
        keyword = word.lower().split()[:1]
        if keyword == ["begin"] and not (has_begun or steps):
            has_begun = True
        elif keyword == ["commit"]:
            has_ended = True
        elif word and keyword != ["begin"]:
            steps.append(Step(word, scanner.arguments(), line))
        else:
            raise scanner.error('expected a step, such as AddClass("zoo", "Goat")')
    if has_begun and not has_ended:
        raise scanner.error("the transaction has no Commit; is the file cut off?")
    if not steps:
        raise ReadError("it holds no step", file=file)
    return steps
