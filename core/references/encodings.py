"""Turns a user's file into text that gives back the very same bytes."""

import codecs
from typing import NamedTuple

from ..errors import OntotrailError
from ..syntax.charsets import declared_encoding, wide_encoding


class Encoding(NamedTuple):
    """A codec and its way with bad bytes. A byte-order mark stays in the text."""

    name: str
    errors: str = "surrogateescape"

    def decode(self, data: bytes) -> str:
        return data.decode(self.name, self.errors)

    def encode(self, text: str) -> bytes:
        try:
            return text.encode(self.name, self.errors)
        except UnicodeEncodeError as error:
            letter = error.object[error.start]
            raise OntotrailError(
                f"a new IRI holds {letter!r}, which {self.name} lacks; save the file as UTF-8"
            ) from None


def encoding_of(start: bytes) -> Encoding:
    """Tells the encoding from the first bytes of a file, or from all."""
    if wide := wide_encoding(start):
        if not wide.endswith(("-le", "-be")):
            wide += "-le" if start.startswith(codecs.BOM_LE) else "-be"
        return Encoding(wide, "surrogatepass")
    if start.startswith(codecs.BOM_UTF8):
        return Encoding("utf-8")
    if declared := declared_encoding(start):
        return Encoding(declared)
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return Encoding("cp1252")
    return Encoding("utf-8")
