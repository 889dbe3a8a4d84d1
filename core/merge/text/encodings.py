"""Separates a document's text from the way it is stored, so that each can be merged by itself."""

from __future__ import annotations

from codecs import BOM_UTF8
from typing import NamedTuple, TypeVar

from ...syntax.archives import repacked, unpack
from ...syntax.charsets import EditableForm, editable_form

Value = TypeVar("Value")


class Storage(NamedTuple):
    """How a text is turned into a file's bytes."""

    encoding: str
    # The name of UTF-16 or UTF-32, if it is stored so.
    wide: str | None
    has_byte_order_mark: bool
    line_end: bytes
    ends_with_line_break: bool

    def stored(self, text: bytes, packed_like: bytes) -> bytes:
        """Returns the bytes of a file with this text, in an archive if `packed_like` is one."""
        if not self.ends_with_line_break:
            text = text.removesuffix(b"\n")
        if self.line_end != b"\n":
            text = text.replace(b"\r\n", b"\n").replace(b"\n", self.line_end)
        if self.has_byte_order_mark:
            text = BOM_UTF8 + text
        if self.encoding != "utf-8":
            # Only XML declares an encoding, and it can spell any character by its number.
            text = text.decode(errors="replace").encode(self.encoding, "xmlcharrefreplace")
        return repacked(EditableForm(text, self.encoding, self.wide).restored(text), packed_like)


class PlainText(NamedTuple):
    """A document as UTF-8, in which every line ends with a line feed. A mixture of line ends stays as it is."""

    text: bytes
    storage: Storage

    def lines(self) -> list[bytes]:
        return self.text.splitlines(keepends=True)


def plain_text(data: bytes) -> PlainText:
    form = editable_form(unpack(data))
    text = form.text.removeprefix(BOM_UTF8)
    if form.encoding != "utf-8":
        text = text.decode(form.encoding, "replace").encode()
    line_end = _line_end(text)
    if line_end != b"\n":
        text = text.replace(line_end, b"\n")
    storage = Storage(
        encoding=form.encoding,
        wide=form.wide,
        has_byte_order_mark=form.text.startswith(BOM_UTF8),
        line_end=line_end,
        ends_with_line_break=text.endswith(b"\n") or not text,
    )
    if not storage.ends_with_line_break:
        text += b"\n"
    return PlainText(text, storage)


def _line_end(text: bytes) -> bytes:
    """Returns what every line ends with, or a line feed if they differ."""
    if b"\r" not in text:
        return b"\n"
    if b"\n" not in text:
        return b"\r"
    if text.count(b"\r\n") == text.count(b"\n"):
        return b"\r\n"
    return b"\n"


def merged_storage(base: Storage, ours: Storage, theirs: Storage) -> Storage:
    """Takes each of their changes where ours has made none."""
    # An encoding and its mark belong together.
    encoded_like = ours
    if (ours.encoding, ours.wide, ours.has_byte_order_mark) == (base.encoding, base.wide, base.has_byte_order_mark):
        encoded_like = theirs
    return encoded_like._replace(
        line_end=merged_value(base.line_end, ours.line_end, theirs.line_end),
        ends_with_line_break=merged_value(
            base.ends_with_line_break, ours.ends_with_line_break, theirs.ends_with_line_break
        ),
    )


def merged_value(base: Value, ours: Value, theirs: Value) -> Value:
    """Returns theirs if ours is unchanged, and otherwise ours."""
    if ours == base:
        return theirs
    return ours
