"""Turns a document, however it was saved, into UTF-8 with Unix line ends."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from .archives import load
from .reading import Problem, line_at

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([^"'>]*)["']""")
_CHUNK_BYTES = 1 << 16
_STRAY_BYTES = "ontotrail-windows-1252"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    # Five bytes have no letter in Windows-1252; browsers keep them as control characters.
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error(_STRAY_BYTES, _as_windows_1252)


def decode(data: bytes, problems: list[Problem]) -> bytes:
    """Returns the document in UTF-8 with Unix line ends, and adds any doubt about its encoding to `problems`."""
    if encoding := wide_encoding(data):
        data = _recode(data, encoding).removeprefix(codecs.BOM_UTF8)
    elif data.startswith(codecs.BOM_UTF8):
        data = _repair(data[len(codecs.BOM_UTF8) :], problems)
    elif encoding := declared_encoding(data):
        data = _recode_declared(data, encoding, problems)
    else:
        data = _repair(data, problems)
    if b"\r" in data:
        line_end = b"\r\n" if b"\n" in data else b"\r"
        data = data.replace(line_end, b"\n")
    # Old Windows tools end a file with Ctrl-Z.
    return data.removesuffix(b"\x1a")


def text_of_file(path: Path) -> str:
    """Reads a text file that is no ontology, such as a query, a script or a table."""
    try:
        return decode(load(path), []).decode()
    except ReadError as error:
        raise error.in_file(str(path)) from None


def text_of(data: bytes, name: str) -> str:
    try:
        return decode(data, []).decode()
    except ReadError as error:
        raise error.in_file(name) from None


class EditableForm(NamedTuple):
    """A document's own bytes, unless they are UTF-16 or UTF-32, which are edited as UTF-8 and put back."""

    text: bytes
    encoding: str
    wide: str | None = None

    def restored(self, text: bytes) -> bytes:
        """Returns edited text in the encoding that the document had."""
        if self.wide:
            return text.decode().encode(self.wide)
        return text


def editable_form(data: bytes) -> EditableForm:
    if wide := wide_encoding(data):
        # With its byte order named, a codec leaves the mark in the text.
        if not wide.endswith(("-le", "-be")):
            wide += "-le" if data.startswith(codecs.BOM_LE) else "-be"
        return EditableForm(_recode(data, wide), "utf-8", wide)
    return EditableForm(data, declared_encoding(data) or "utf-8")


def wide_encoding(data: bytes) -> str | None:
    """Recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16 by its zero bytes too."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if re.match(rb"[^\0]\0[^\0]\0", data):
        return "utf-16-le"
    if re.match(rb"\0[^\0]\0[^\0]", data):
        return "utf-16-be"
    return None


def declared_encoding(data: bytes) -> str | None:
    match = _DECLARATION.match(data, 0, 1000)
    if not match:
        return None
    name = match[1].decode("latin-1")
    try:
        # Fails for codecs that are no text encoding, such as "hex".
        b"<?xml ".decode(name, "ignore")
        encoding = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise ReadError(f"the declared encoding {name!r} is unknown", line_at(data, match.start(1))) from None
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    if encoding.startswith(("utf", "ascii")):
        return None
    return encoding


def _recode_declared(data: bytes, encoding: str, problems: list[Problem]) -> bytes:
    if not data.isascii() and _first_invalid(data) is None:
        first = re.search(rb"[\x80-\xff]", data)
        assert first
        message = f"declared as {encoding} and read so, but the bytes look like UTF-8; check the accented letters"
        problems.append(Problem(line_at(data, first.start()), message))
    if encoding in ("iso8859-1", "cp1252"):
        # Windows programs declare ISO-8859-1 and write curly quotes from Windows-1252.
        return data.decode("cp1252", _STRAY_BYTES).encode()
    return _recode(data, encoding)


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ReadError(f"the text is not valid {encoding} ({error.reason})", line) from error
    except UnicodeError as error:
        raise ReadError(f"the text is not valid {encoding} ({error})") from error


def _first_invalid(data: bytes) -> int | None:
    """Returns the offset of the first byte that is not UTF-8."""
    start = 0
    # In pieces, since a decoded copy of a large file takes up to four times its size.
    while start < len(data):
        end = start + _CHUNK_BYTES
        try:
            _, consumed = codecs.utf_8_decode(data[start:end], "strict", end >= len(data))
        except UnicodeDecodeError as error:
            return start + error.start
        start += consumed
    return None


def _repair(data: bytes, problems: list[Problem]) -> bytes:
    """Reads whatever is not UTF-8 as Windows-1252, with a warning."""
    if data.isascii():
        return data
    offset = _first_invalid(data)
    if offset is None:
        return data
    message = (
        f"byte 0x{data[offset]:02X} is not UTF-8 and no other encoding is declared; such bytes were read as "
        "Windows-1252. If letters look wrong, save the file as UTF-8"
    )
    problems.append(Problem(line_at(data, offset), message))
    return data.decode("utf-8", _STRAY_BYTES).encode()
