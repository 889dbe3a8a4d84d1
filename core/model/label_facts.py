"""Reads the value of a label fact, which is the label's literal behind one digit that ranks its predicate."""

from .terms import literal_parts


def label_text(value: str) -> str:
    return literal_parts(value[1:]).text
