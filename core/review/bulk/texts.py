"""Says how two texts differ, where that is in one way that could be repeated on other texts."""

import re
from collections.abc import Sequence
from functools import lru_cache

_PIECE = re.compile(r"\w+|\W")
_WORD = re.compile(r"\w+")
_WORD_AND_SPACE = re.compile(r"[^ ]+ ?| ")
_IDENTIFIER = re.compile(r"([A-Za-z][\w.-]*:)(?!//)\S")
_LONGEST_REPLACED = 80
_LONGEST_KEPT_WHOLE = 32
# How many of the letters that two texts share are kept on each side of their difference.
_MOST_CONTEXT = 10
# By how many letters two spellings of a word can differ.
_MOST_LETTERS = 3
# Each turns a British spelling into the American one. They are only ever tried on a word that was changed.
_AMERICAN = [
    (re.compile(british), american)
    for british, american in (
        (r"(?<=\w{3})([iy])s(?=e[drs]?$|ers$|ing$|ations?$|able$|ational$)", r"\1z"),
        (r"[ao]e(?=\w{2}|a$)", "e"),
        (r"(?<=[aeiou][^aeiou])our|(?<=vi)our|(?<=[aeiou][^aeiou]{2})our", "or"),
        (r"(?<=\w{2})([bt])re(?=s?$)", r"\1er"),
        (r"(?<=\w{3})ll(?=ed$|ing$)", "l"),
        (r"(?<=\wl)ogue(?=s?$)", "og"),
        (r"sulph", "sulf"),
        (r"grey", "gray"),
        (r"leuc(?=o)", "leuk"),
    )
]


def identifier_prefix(text: str) -> str | None:
    """Returns "MSH:" for "MSH:D018763", and None for what is no prefixed identifier."""
    match = _IDENTIFIER.match(text)
    return match[1] if match else None


def words_of(text: str) -> list[str]:
    return _WORD.findall(text)


def differing_parts(old: str, new: str) -> tuple[str, str]:
    """Cuts off the words that two texts start and end with, which is far quicker than comparing their pieces."""
    before, after = _WORD_AND_SPACE.findall(old), _WORD_AND_SPACE.findall(new)
    # One shared word stays at each end, so that the spaces around an insertion are kept.
    start = max(shared_length(before, after) - 1, 0)
    before, after = before[start:], after[start:]
    end = max(min(shared_length(before[::-1], after[::-1]), len(before) - 1, len(after) - 1) - 1, 0)
    return "".join(before[: len(before) - end]), "".join(after[: len(after) - end])


def without_shared_ends(old: str, new: str) -> tuple[str, str]:
    """Shortens two long texts by what both start and end with. A little of that stays, to tell where they differ."""
    if old == new or max(len(old), len(new)) <= _LONGEST_KEPT_WHOLE:
        return old, new
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    start = shared_length(before, after)
    head = _last_pieces(before[:start])
    before, after = before[start:], after[start:]
    backwards = before[::-1]
    end = shared_length(backwards, after[::-1])
    tail = _last_pieces(backwards[:end])[::-1]
    went = "".join(head + before[: len(before) - end] + tail)
    came = "".join(head + after[: len(after) - end] + tail)
    return went, came


def _last_pieces(pieces: list[str]) -> list[str]:
    """Returns the last few pieces, with an ellipsis for the others."""
    kept: list[str] = []
    for piece in reversed(pieces):
        if len(piece) + sum(map(len, kept)) > _MOST_CONTEXT:
            # The steps of an address are clear without their neighbours.
            return ["…", kept[-1]] if kept and kept[-1] in "/#" else ["…", *kept]
        kept.insert(0, piece)
    return kept


def replacement(old: str, new: str) -> tuple[str, str] | None:
    """Returns the words that went and those that came, if that one replacement is all that happened."""
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    if len(before) == len(after):
        pairs = {(went, came) for went, came in zip(before, after, strict=True) if went != came}
        if len(pairs) == 1:
            return pairs.pop()
    start = shared_length(before, after)
    before, after = before[start:], after[start:]
    end = shared_length(before[::-1], after[::-1])
    went = "".join(before[: len(before) - end])
    came = "".join(after[: len(after) - end])
    if max(len(went), len(came)) > _LONGEST_REPLACED:
        return None
    return went, came


def shared_length(first: Sequence[str], second: Sequence[str]) -> int:
    """Returns how many letters or pieces two texts start with alike."""
    for position, (one, other) in enumerate(zip(first, second, strict=False)):
        if one != other:
            return position
    return min(len(first), len(second))


def changed_words(old: str, new: str) -> list[tuple[str, str]]:
    """Returns each word that changed with its successor, or nothing if the texts differ in more than that."""
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    if len(before) != len(after):
        return []
    return [(went, came) for went, came in zip(before, after, strict=True) if went != came]


def spelling_taken(old: str, new: str) -> str | None:
    """Returns "American" or "British" if the texts differ only in that words took this spelling."""
    pairs = [(went.lower(), came.lower()) for went, came in changed_words(old, new)]
    if not pairs:
        return None
    if all(_is_american_for(came, went) for went, came in pairs):
        return "American"
    if all(_is_american_for(went, came) for went, came in pairs):
        return "British"
    return None


@lru_cache(4096)
def _is_american_for(american: str, british: str) -> bool:
    if american == british or american[0] not in (british[0], "e") or abs(len(american) - len(british)) > _MOST_LETTERS:
        return False
    spellings = {british}
    for pattern, replaced in _AMERICAN:
        spellings |= {pattern.sub(replaced, spelling) for spelling in spellings}
    return american in spellings


def whole_words(text: str) -> re.Pattern[str]:
    """Returns a pattern that finds a text, but not as part of a longer word."""
    start = r"(?<!\w)" if _WORD.match(text[0]) else ""
    end = r"(?!\w)" if _WORD.match(text[-1]) else ""
    return re.compile(start + re.escape(text) + end)
