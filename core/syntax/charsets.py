"""Turns a document, however it was saved, into UTF-8 with Unix line ends."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from .archives import load
from .reading import Problem, line_at

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([^"'>]*)["']""")
_CHUNK = 1 << 16
_STRAY_BYTES = "ontotrail-windows-1252"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    # Five bytes have no letter in Windows-1252; browsers keep them as control characters.
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error(_STRAY_BYTES, _as_windows_1252)


def decode(data: bytes, problems: list[Problem]) -> bytes:
    if encoding := _wide_encoding(data):
        data = _recode(data, encoding).removeprefix(codecs.BOM_UTF8)
    elif data.startswith(codecs.BOM_UTF8):
        data = _repair(data[len(codecs.BOM_UTF8) :], problems)
    elif encoding := _declared_encoding(data):
        data = _recode_declared(data, encoding, problems)
    else:
        data = _repair(data, problems)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n") if b"\n" in data else data.replace(b"\r", b"\n")
    # Old Windows tools end a file with Ctrl-Z.
    return data.removesuffix(b"\x1a")


def text_of_file(path: Path) -> str:
    """For queries, scripts and tables."""
    try:
        return decode(load(path), []).decode()
    except ReadError as error:
        raise error.in_file(str(path)) from None


class EditableForm(NamedTuple):
    """A document's own bytes, unless they are UTF-16 or UTF-32, which are edited as UTF-8 and put back."""

    text: bytes
    encoding: str
    wide: str | None = None

    def restored(self, text: bytes) -> bytes:
        return text.decode().encode(self.wide) if self.wide else text


def editable_form(data: bytes) -> EditableForm:
    if wide := _wide_encoding(data):
        # With its byte order named, a codec leaves the mark in the text.
        wide += "" if wide.endswith("e") else "-le" if data.startswith(codecs.BOM_LE) else "-be"
        return EditableForm(_recode(data, wide), "utf-8", wide)
    return EditableForm(data, _declared_encoding(data) or "utf-8")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _declared_encoding(data: bytes) -> str | None:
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
    return None if encoding.startswith(("utf", "ascii")) else encoding


def _recode_declared(data: bytes, encoding: str, problems: list[Problem]) -> bytes:
    if not data.isascii() and _first_invalid(data) is None:
        first = re.search(rb"[\x80-\xff]", data)
        message = f"declared as {encoding} and read so, but the bytes look like UTF-8; check the accented letters"
        problems.append(Problem(line_at(data, first.start() if first else 0), message))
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
    """Checks in pieces, since a decoded copy of a large file takes up to four times its size."""
    start = 0
    while start < len(data):
        try:
            start += codecs.utf_8_decode(data[start : start + _CHUNK], "strict", start + _CHUNK >= len(data))[1]
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def _repair(data: bytes, problems: list[Problem]) -> bytes:
    offset = None if data.isascii() else _first_invalid(data)
    if offset is None:
        return data
    message = (
        f"byte 0x{data[offset]:02X} is not UTF-8 and no other encoding is declared; such bytes were read as "
        "Windows-1252. If letters look wrong, save the file as UTF-8"
    )
    problems.append(Problem(line_at(data, offset), message))
    return data.decode("utf-8", _STRAY_BYTES).encode()
