"""An overlay answers as the plain set of its statements does."""

import operator
import random
from typing import NamedTuple

import pytest

from ontotrail.core.blocks import overlay
from ontotrail.core.blocks.overlay import Overlay

UNIVERSE = "abcdefgh"
OPERATORS = [
    getattr(operator, name)
    for name in ["sub", "and_", "or_", "xor", "eq", "ne", "le", "ge", "isub", "iand", "ior", "ixor"]
]
METHODS = [
    "difference",
    "intersection",
    "union",
    "symmetric_difference",
    "issubset",
    "issuperset",
    "isdisjoint",
    "update",
    "difference_update",
]


class Revision(NamedTuple):
    held: set

    def holds(self, statement):
        return statement in self.held

    def statements(self):
        return self.held

    @property
    def size(self):
        return len(self.held)


def _plain(value):
    return set(value) if isinstance(value, Overlay) else value


@pytest.mark.parametrize("most_looked_up", [0, 100])
def test_every_operation_agrees_with_that_of_a_set(most_looked_up, monkeypatch):
    monkeypatch.setattr(overlay, "_MOST_LOOKED_UP", most_looked_up)
    chance = random.Random(0)

    def some():
        return set(chance.sample(UNIVERSE, chance.randint(0, len(UNIVERSE))))

    def dressed(statements, revision):
        if revision is None:
            return set(statements)
        return Overlay(revision, revision.held - statements, statements - revision.held)

    for _ in range(200):
        revision = Revision(some())
        left = some()
        right = chance.choice([some(), some(), left])
        under_left, under_right = chance.choice(
            [(revision, revision), (revision, None), (None, revision), (revision, Revision(some()))]
        )
        for apply in OPERATORS:
            found = apply(dressed(left, under_left), dressed(right, under_right))
            assert _plain(found) == apply(set(left), right), apply
        for name in METHODS:
            found, expected = dressed(left, under_left), set(left)
            assert getattr(found, name)(dressed(right, under_right)) == getattr(expected, name)(right), name
            assert (sorted(found), len(found), bool(found)) == (sorted(expected), len(expected), bool(expected)), name
