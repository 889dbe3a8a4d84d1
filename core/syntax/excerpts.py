"""The lines of a document around a place in it."""

import io
from itertools import islice

from .archives import unpack
from .charsets import decode

_AROUND, _WIDEST = 2, 400


def excerpt(data: bytes, line: int) -> str:
    first = max(line - _AROUND, 1)
    lines = islice(io.BytesIO(decode(unpack(data), [])), first - 1, line + _AROUND)
    return "\n".join(
        f"{'>' if number == line else ' '} {number}  {text.decode().rstrip()[:_WIDEST]}"
        for number, text in enumerate(lines, first)
    )
