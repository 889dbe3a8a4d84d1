"""The quick searches find what Python's own do, on whatever processor this runs."""

import random
import re

from ontotrail.core.syntax import search


def test_a_search_finds_and_counts_every_occurrence():
    chance = random.Random(0)
    for _ in range(3000):
        letters = chance.choice([b"ab", b"ab\n\xe9", b"abcdefgh<\0"])
        text = bytes(chance.choices(letters, k=chance.randrange(400)))
        place = chance.randrange(len(text) + 1)
        wanted = text[place : place + chance.choice([1, 2, 3, 4, 5, 9, 33, 70, 300])] or b"a"
        start, end = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
        expected = [offset for offset in range(start, end) if text.startswith(wanted, offset, end)]
        assert list(search.find_all(text, wanted, start, end)) == expected
        assert search.count(text, wanted, start, end) == len(expected)
        assert search.holds(text, wanted) == (wanted in text)


def test_a_match_may_go_on_past_its_piece(monkeypatch):
    monkeypatch.setattr(search, "_PIECE_BYTES", 1)
    text = b"ID\n=1\nID=2\nIDs=3\n"
    found = search.matches(re.compile(rb"ID\s*=(\d)"), [b"ID=", b"ID\n"], text, 0, len(text))
    assert sorted(match[1] for match in found) == [b"1", b"2"]


def test_only_pieces_with_an_unusual_use_are_left(monkeypatch):
    monkeypatch.setattr(search, "_PIECE_BYTES", 1)
    text = b"(p) [p]\n(p) p\nnone\n"
    pieces = search.unexplained(text, [b"p"], [b"(p)", b"[p]"], 0, len(text))
    assert [text[start:end] for start, end in pieces] == [b"(p) p\n"]
