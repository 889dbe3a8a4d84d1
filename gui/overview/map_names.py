"""Fits the names of branches into narrow cells."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

# From this many names on, the words that they begin with tell none from another.
_FEWEST_ALIKE = 4


def shortened_names(names: Sequence[str]) -> dict[str, str]:
    """Leaves out a beginning that many names share, so that "Abnormality of the eye" is not cut to "Abnormal…"."""
    beginnings: Counter[tuple[str, ...]] = Counter()
    for name in set(names):
        words = tuple(name.split())
        beginnings.update(words[:length] for length in range(1, len(words)))
    shortened = {}
    for name in names:
        words = tuple(name.split())
        for length in range(1, len(words)):
            if beginnings[words[:length]] >= _FEWEST_ALIKE:
                shortened[name] = "…" + " ".join(words[length:])
    # "Positive regulation of growth" must not come to look like its opposite.
    uses = Counter(shortened.values())
    return {name: short for name, short in shortened.items() if uses[short] == 1}


def fitted_lines(name: str, metrics: QFontMetricsF, width: float, most_lines: int) -> list[str]:
    """Breaks a name between its words, and cuts short whatever still does not fit."""
    lines: list[str] = []
    for word in name.split():
        if lines and (len(lines) == most_lines or metrics.horizontalAdvance(f"{lines[-1]} {word}") <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [metrics.elidedText(line, Qt.TextElideMode.ElideRight, width) for line in lines]
