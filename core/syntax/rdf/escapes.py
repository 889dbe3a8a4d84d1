"""Spells texts for Turtle and its relatives so that the OWL API reads them rightly too.

Its parser takes `\\t`, `\\n`, `\\r`, `\\b` and `\\f` for letters, but understands `\\uXXXX` and a raw tab.
"""

import re

_ESCAPE = re.compile(r"\\[tnrbf\\]")
_ON_ONE_LINE = {"\\t": "\t", "\\n": "\\u000A", "\\r": "\\u000D", "\\b": "\\u0008", "\\f": "\\u000C"}
_ON_SEVERAL_LINES = {**_ON_ONE_LINE, "\\n": "\n"}


def on_one_line(escaped: str) -> str:
    """Respells text that has the escapes of N-Triples."""
    return _respelled(escaped, _ON_ONE_LINE)


def quoted(escaped: str) -> str:
    """Puts a text in Turtle's quotes, with real line breaks, which are easier to read."""
    text = _respelled(escaped, _ON_SEVERAL_LINES)
    if "\n" in text:
        return f'"""{text}"""'
    return f'"{text}"'


def _respelled(escaped: str, spellings: dict[str, str]) -> str:
    if "\\" not in escaped:
        return escaped
    return _ESCAPE.sub(lambda match: spellings.get(match[0], match[0]), escaped)
