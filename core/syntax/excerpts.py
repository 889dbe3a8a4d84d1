"""The lines of a document around a place in it."""

import io
from itertools import islice

from .archives import unpack
from .charsets import decode

_CONTEXT_LINES = 2
_MAX_WIDTH = 400


def excerpt(data: bytes, line: int) -> str:
    """Returns a line and its neighbours, numbered, with a mark on the line itself."""
    first = max(line - _CONTEXT_LINES, 1)
    stream = io.BytesIO(decode(unpack(data), []))
    shown = []
    for number, text in enumerate(islice(stream, first - 1, line + _CONTEXT_LINES), first):
        mark = ">" if number == line else " "
        shown.append(f"{mark} {number}  {text.decode().rstrip()[:_MAX_WIDTH]}")
    return "\n".join(shown)
