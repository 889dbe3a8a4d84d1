"""Small pieces of English that several messages share."""

from collections.abc import Iterable, Sequence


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


def did_you_mean(typed: str, known: Iterable[str], prefix: str = "") -> str:
    """Returns "; did you mean 'main'?" to end an error with, or nothing if no known word is like the one typed."""
    # Only an error waits for this import.
    from difflib import get_close_matches

    by_small_letters = {word.casefold(): word for word in known if word != typed or prefix}
    similar = get_close_matches(typed.casefold(), by_small_letters, n=1, cutoff=0.7)
    if not similar:
        return ""
    return f"; did you mean {prefix + by_small_letters[similar[0]]!r}?"
