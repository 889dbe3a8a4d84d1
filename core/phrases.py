"""Small pieces of English that several messages share."""

from collections.abc import Sequence


def counted(number: int, noun: str, plural: str = "") -> str:
    """Returns "1 class" or "1,200 classes". The plural defaults to the noun with an s."""
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {plural or noun + 's'}"


def listed(items: Sequence[str], most: int = 4) -> str:
    """Returns "a, b and c", or if there are more than `most` items, "a, b, c and 7 more"."""
    shown = list(items)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(items) - most + 1:,} more"]
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} and {shown[-1]}"


def shortened(text: str, most: int = 60) -> str:
    if len(text) <= most:
        return text
    return f"{text[: most - 1]}…"
