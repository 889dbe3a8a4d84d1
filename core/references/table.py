"""A table or a list of terms, read a row at a time so that its size does not matter."""

from __future__ import annotations

import gzip
import io
import re
import zlib
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..errors import OntotrailError, ReadError
from ..phrases import listed
from ..progress import Progress, silent
from ..syntax.archives import opened
from .encodings import encoding_of
from .identifiers import IDENTIFIER

_SAMPLE_BYTES = 1 << 16
_SAMPLE_ROWS = 200
_LONGEST_ROW = 4 << 20
ANY_SIZE = 1 << 60
_ROWS_PER_PIECE = 5000
_DELIMITERS = "\t;,|"
_STATED_DELIMITER = re.compile(r'\ufeff?"?sep=(.)"?[\r\n]')
_GZIP = b"\x1f\x8b"
_SPREADSHEETS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Spreadsheets and programs put several ids into one cell with these around them.
_WORD = re.compile(r"""[^\s|,;"'<>\[\]\ufeff\u200b\x1a]+""")
_LONE_IRI = re.compile(r"""[\s"<\ufeff]*(\w+://[^\s"<>|:]*[^\s"<>|:,;])[\s">]*""")
_TRAILING_COMMENT = re.compile(r"\s[#!]")


class Row(NamedTuple):
    """The cells, with their quotes and spaces, and the line end give back the row's very text."""

    line: int
    cells: list[str]
    end: str


def identifiers_in(cell: str) -> list[tuple[int, int]]:
    """Returns where a cell has identifiers, if it holds nothing else but perhaps a comment. Running text has none."""
    if lone := _LONE_IRI.fullmatch(cell):
        return [lone.span(1)]
    comment = _TRAILING_COMMENT.search(cell)
    spans = []
    for word in _WORD.finditer(cell, 0, comment.start() if comment else len(cell)):
        if not IDENTIFIER.fullmatch(word[0]):
            return []
        spans.append(word.span())
    return spans


def may_hold_identifier(cell: str) -> bool:
    return ":" in cell or "_" in cell


class Table:
    """A list is a table of one column, and has no delimiter."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with opened(path, ANY_SIZE) as stream:
            self._is_packed = stream.read(len(_GZIP)) == _GZIP
        with self._bytes() as (stream, _):
            start = stream.read(_SAMPLE_BYTES)
        self._encoding = encoding_of(start)
        self.sample = start.decode(self._encoding.name, "replace")
        if start.startswith(_SPREADSHEETS) or "\0" in self.sample:
            raise ReadError("this is no text; save a spreadsheet as CSV or TSV first", file=str(path))
        self.delimiter = _delimiter_of(self.sample, path.name.lower().removesuffix(".gz"))
        self.headings = _headings_of(self.sample, self.delimiter)

    @contextmanager
    def _bytes(self) -> Iterator[tuple[io.BufferedIOBase, io.BufferedIOBase]]:
        """Gives the unpacked bytes, and the file that they come from."""
        with opened(self.path, ANY_SIZE) as file:
            try:
                yield gzip.GzipFile(fileobj=file) if self._is_packed else file, file
            except (EOFError, zlib.error) as error:
                raise ReadError(f"the archive is damaged or cut off ({error})") from error
            except UnicodeDecodeError as error:
                raise ReadError(f"the text is not valid {error.encoding} ({error.reason})") from error

    def heading(self, column: int) -> str:
        if not self.delimiter:
            return ""
        if column < len(self.headings) and self.headings[column]:
            return self.headings[column]
        return str(column + 1)

    def may_hide_rows(self, cell: str) -> bool:
        """Tells whether a quoted cell may be two stray quotes with rows between them, since those lines have ids."""
        if "\n" not in cell and "\r" not in cell:
            return False
        for line in cell.splitlines()[1:]:
            cells = line.split(self.delimiter) if self.delimiter else [line]
            is_like_row = len(cells) > 1 or not self.delimiter
            if is_like_row and any(":" in part and identifiers_in(part) for part in cells):
                return True
        return False

    def columns_called(self, names: Sequence[str]) -> set[int]:
        """Finds columns by their headings, or by their numbers from 1."""
        columns = set()
        for name in names:
            found = {column for column, heading in enumerate(self.headings) if heading == name}
            if not found and name.isdecimal() and int(name):
                found = {int(name) - 1}
            if not found:
                choices = f"its headings are {listed(self.headings, 12)}" if self.headings else "give its number"
                raise OntotrailError(f"{self.path}: no column is called {name!r}; {choices}")
            columns |= found
        return columns

    def rows(self, progress: Progress = silent) -> Iterator[Row]:
        size = self.path.stat().st_size or 1
        with self._bytes() as (stream, file):
            name, errors = self._encoding
            with io.TextIOWrapper(stream, name, errors, newline="") as text:  # type: ignore[type-var]
                for number, row in enumerate(_rows_in(_lines_of(text), self.delimiter)):
                    if number % _ROWS_PER_PIECE == 0:
                        progress(f"Reading {self.path.name}", file.tell() / size)
                    yield row

    def pieces_of(self, rows: Iterable[Row]) -> Iterator[bytes]:
        """Yields rows as the bytes of a file like this one."""
        packer = zlib.compressobj(wbits=31) if self._is_packed else None
        rows = iter(rows)
        while some := [self.delimiter.join(row.cells) + row.end for row in islice(rows, _ROWS_PER_PIECE)]:
            piece = self._encoding.encode("".join(some))
            yield packer.compress(piece) if packer else piece
        if packer:
            yield packer.flush()


def _lines_of(text: io.TextIOBase) -> Iterator[str]:
    number = 0
    while line := text.readline(_LONGEST_ROW):
        number += 1
        if len(line) == _LONGEST_ROW:
            raise ReadError(f"the line is longer than the limit of {_LONGEST_ROW:,} characters", number)
        yield line


def _rows_in(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    splitter = _Splitter(lines, delimiter)
    number = 1
    while line := splitter.next_line():
        body = line.rstrip("\r\n")
        if '"' not in body:
            yield Row(number, body.split(delimiter) if delimiter else [body], line[len(body) :])
            number += 1
        else:
            cells, end, length = splitter.split(line)
            yield Row(number, cells, end)
            number += length


class _Splitter:
    """Splits rows that have quotes. A quote that does not enclose a whole cell is a character like any other."""

    def __init__(self, lines: Iterator[str], delimiter: str) -> None:
        self._lines = lines
        self._ahead: deque[str] = deque()
        self._delimiter = delimiter
        stop = re.escape(delimiter)
        self._quoted = re.compile(rf'[ \ufeff]*"(?:[^"]++|"")*+" *(?=[{stop}\r\n]|\Z)')
        self._unclosed = re.compile(r'[ \ufeff]*"(?:[^"]++|"")*+\Z')
        self._plain = re.compile(rf"[^{stop}\r\n]*")

    def next_line(self) -> str:
        return self._ahead.popleft() if self._ahead else next(self._lines, "")

    def split(self, text: str) -> tuple[list[str], str, int]:
        """Returns the cells of the row that starts with this line, its line end, and how many lines it takes."""
        cells = []
        position, length = 0, 1
        while True:
            if self._unclosed.match(text, position):
                further = self._lines_to_close(text[position:])
                text += "".join(further)
                length += len(further)
            cell = self._quoted.match(text, position) or self._plain.match(text, position)
            assert cell
            cells.append(cell[0])
            position = cell.end()
            if not self._delimiter or not text.startswith(self._delimiter, position):
                return cells, text[position:], length
            position += 1

    def _lines_to_close(self, start: str) -> list[str]:
        """Takes the lines over which a quoted cell goes on, or none if it never ends as a cell should."""
        further = []
        size = 0
        while size < _LONGEST_ROW and (line := self.next_line()):
            further.append(line)
            size += len(line)
            if '"' in line.replace('""', ""):
                break
        if self._quoted.match(start + "".join(further)):
            return further
        self._ahead.extendleft(reversed(further))
        return []


def _sample_rows(sample: str, delimiter: str) -> list[list[str]]:
    lines = [line for line in io.StringIO(sample, newline="") if line.lstrip("\ufeff").strip()]
    data = [line for line in lines if not line.lstrip("\ufeff").startswith(("#", "!"))]
    return [row.cells for row in islice(_rows_in(iter(data or lines), delimiter), _SAMPLE_ROWS)]


def _delimiter_of(sample: str, file_name: str) -> str:
    """Takes the delimiter that gives most rows the same number of cells. Half of them must have it."""
    if stated := _STATED_DELIMITER.match(sample):
        return stated[1]
    if file_name.endswith((".tsv", ".tab")) and "\t" in sample:
        return "\t"
    best, best_share = "", 0.0
    for delimiter in _DELIMITERS:
        rows = _sample_rows(sample, delimiter)
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        if not widths or (widths.total() * 2 < len(rows) and not file_name.endswith(".csv")):
            continue
        share = max(widths.values()) / len(rows)
        if share > best_share:
            best, best_share = delimiter, share
    return best


def _headings_of(sample: str, delimiter: str) -> list[str]:
    """Returns the first row of the usual width, unless it holds an id with a colon. A title may stand above it."""
    rows = _sample_rows(sample, delimiter)
    if not rows or not delimiter:
        return []
    width = Counter(map(len, rows)).most_common(1)[0][0]
    full = [cells for cells in rows if len(cells) == width and sum(bool(cell.strip()) for cell in cells) > 1]
    if not full or any(":" in cell and identifiers_in(cell) for cell in full[0]):
        return []
    return [cell.strip('\ufeff" ') for cell in full[0]]
