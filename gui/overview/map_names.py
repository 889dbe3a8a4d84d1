"""Fits the names of branches into narrow tiles."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

# From this many names on, the words that they begin with tell none from another.
_FEWEST_ALIKE = 4
# Less of a name than this says nothing.
_FEWEST_LETTERS = 4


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


def fitted_lines(name: str, short_name: str | None, metrics: QFontMetricsF, widths: Sequence[float]) -> list[str]:
    """Breaks a name into lines of these widths. If it does not fit, it takes the short name, or else is cut."""
    lines = _broken(name, metrics, widths)
    fits = all(metrics.horizontalAdvance(line) <= width for line, width in zip(lines, widths, strict=False))
    if fits:
        return lines
    if short_name:
        return fitted_lines(short_name, None, metrics, widths)
    cut = []
    for line, width in zip(lines, widths, strict=False):
        cut.append(metrics.elidedText(line, Qt.TextElideMode.ElideRight, width))
    return cut if len("".join(cut).replace("…", "")) >= _FEWEST_LETTERS else []


def _broken(name: str, metrics: QFontMetricsF, widths: Sequence[float]) -> list[str]:
    """The first line is the narrowest, and stays empty if not even a word fits it."""
    lines = [""]
    for word in name.split():
        longer = f"{lines[-1]} {word}".lstrip()
        if len(lines) == len(widths) or metrics.horizontalAdvance(longer) <= widths[len(lines) - 1]:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines
