"""Reads CSV as spreadsheets save it: any encoding, delimiter, decimal mark and order of dates."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from typing import NamedTuple

from ..errors import OntotrailError, ReadError
from ..history.dates import moment_of
from ..syntax.charsets import decode

_DELIMITERS = ",;\t|"
_MOST_TITLES = 20
_GROUPED = re.compile(r"([+-]?\d[\d.,'’ \u00a0\u202f]*\d|[+-]?\d)((?:[eE][+-]?\d+)?(?:\s*[^\d\s.,:/-]\S*)?)")
_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?:,? +(\d{1,2}):(\d\d)(?::(\d\d))? *([AaPp][Mm])?)?")


class SheetRow(NamedTuple):
    line: int
    cells: list[str]


def _cell(text: str) -> str:
    """Without the two ways of keeping a text from becoming a number or a formula."""
    text = text.strip()
    if match := re.fullmatch(r'="([^"]*)"', text):
        return match[1]
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


class Sheet:
    def __init__(self, data: bytes, file: str, *, day_first: bool | None = None) -> None:
        self.file, self._day_first = file, day_first
        try:
            text = decode(data, []).decode()
        except ReadError as error:
            raise error.in_file(file) from None
        if text.startswith(("PK\3\4", "ÐÏ")) or "\0" in text:
            raise ReadError("this is not CSV; save the sheet as CSV first", file=file)
        if hint := re.match(r'"?sep=(.)"?[,;]*\n', text):
            text = "\n" + text[hint.end() :]
        lines = re.sub('"[^"]*"', "", text.lstrip("\n")[:10_000]).split("\n")
        heading = next((line for line in lines[:_MOST_TITLES] if any(map(line.__contains__, _DELIMITERS))), "")
        self._delimiter = hint[1] if hint and hint[1] not in '"\r' else max(_DELIMITERS, key=heading.count)
        reader, rows, line = csv.reader(io.StringIO(text, newline=""), delimiter=self._delimiter, strict=True), [], 1
        try:
            for cells in reader:
                if any(map(str.strip, cells)):
                    rows.append(SheetRow(line, list(map(_cell, cells))))
                line = reader.line_num + 1
        except csv.Error as error:
            raise ReadError(f"the row cannot be read: {error}; is a quote left open?", line, file=file) from None
        if not rows:
            raise ReadError("the file is empty", file=file)
        self.heading, *self.rows = rows
        self._has_decimal_comma = self._delimiter == ";"

    def skip_titles(self, is_heading: Callable[[list[str]], bool]) -> list[SheetRow]:
        """Returns the rows above the heading, if that is not the first."""
        rows = [self.heading, *self.rows]
        start = next((n for n, row in enumerate(rows[:_MOST_TITLES]) if is_heading(row.cells)), 0)
        self.heading, *self.rows = rows[start:]
        return rows[:start]

    def learn(self, numbers: Iterable[str], dates: Iterable[str]) -> None:
        """What one cell leaves open, another may settle."""
        digits = [match[1] for text in numbers if (match := _GROUPED.fullmatch(text))]
        by_comma, by_point = (
            any(re.search(rf"(?:^[+-]?0\{mark}\d+|\{mark}(?:\d\d?|\d{{4,}}))$", each) for each in digits)
            for mark in ",."
        )
        self._has_decimal_comma = by_comma if by_comma != by_point else self._has_decimal_comma
        parts = [match for text in dates if (match := _DATE.fullmatch(text)) and len(match[1]) < 3]
        if self._day_first is None and any(int(each[1]) > 12 or each[2] == "." for each in parts):
            self._day_first = True
        elif self._day_first is None and any(int(each[3]) > 12 for each in parts):
            self._day_first = False

    def number(self, text: str) -> str:
        """With a point and no grouping. What is not a number stays as it is."""
        match = _GROUPED.fullmatch(text)
        if match is None:
            return text
        for mark in ",." if self._has_decimal_comma else ".,":
            if found := re.fullmatch(
                rf"([+-]?(?:\d+|[1-9]\d{{0,2}}(?:[^\d\{mark}]\d{{3}})+))(?:\{mark}(\d+))?", match[1]
            ):
                return re.sub(r"[^\d+-]", "", found[1]) + f".{found[2]}" * bool(found[2]) + match[2]
        return text

    def moment(self, text: str) -> datetime:
        match = _DATE.fullmatch(text)
        if match is None:
            return moment_of(text)
        first, second, third = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) > 2:
            year, month, day = first, second, third
        elif self._day_first is None and first != second:
            raise OntotrailError(f"{text!r} may have the day or the month first; say which, or write it as 2024-03-31")
        else:
            month, day = (second, first) if self._day_first else (first, second)
            year = third if len(match[4]) > 2 else third + (2000 if third < 70 else 1900)
        hour = int(match[5] or 0) % 12 + 12 * (match[8].lower() == "pm") if match[8] else int(match[5] or 0)
        try:
            return moment_of(datetime(year, month, day, hour, int(match[6] or 0), int(match[7] or 0)))
        except ValueError:
            raise OntotrailError(f"{text!r} is not a date") from None
