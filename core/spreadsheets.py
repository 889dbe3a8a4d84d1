"""Keeps a user's text from running as a formula in a spreadsheet."""

import csv
import io
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def table_text(rows: Iterable[Iterable[str]], delimiter: str = ",", line_end: str = "\r\n") -> str:
    """A cell that could be taken for a formula gets an apostrophe in front."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=line_end)
    for row in rows:
        writer.writerow(_as_text(cell) for cell in row)
    return text.getvalue()


def _as_text(cell: str) -> str:
    if cell.lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
