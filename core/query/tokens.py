"""The tokens of SPARQL, which serve for Turtle and the rule language too."""

import re
from collections.abc import Iterator

_NAME = r"(?:[\w-]|%\w\w|\\\S|[.:]+(?=[\w%\\-]))"
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\r\n]*)
    |(?P<text>(?:\"\"\"(?:\\.|[^\\])*?\"\"\"|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')(?:@[A-Za-z][\w-]*)?)
    |(?P<iri><[^<>"{{}}|^`\x00-\x20]*>)
    |(?P<variable>[?$]\w+)
    |(?P<name>(?:[^\W\d](?:[\w-]|\.(?=[\w-]))*)?:{_NAME}*)
    |(?P<number>[+-]?\d*\.?\d+(?:[eE][+-]?\d+)?)
    |(?P<word>\w+)
    |(?P<mark>\^\^|\S)""",
    re.VERBOSE | re.DOTALL,
)


def tokens(text: str) -> Iterator[re.Match[str]]:
    """Each one's `lastgroup` is its kind."""
    return _TOKEN.finditer(text)


def place(text: str, offset: int) -> str:
    return f"line {text.count(chr(10), 0, offset) + 1}, column {offset - text.rfind(chr(10), 0, offset)}"
