"""What time gives a program."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from ..store.records import Version
from ..temporal.lifeline import Lifeline


@dataclass(frozen=True)
class State:
    """A stretch of a branch in which nothing changed. It lies in `version`, and an `end` of None is Now."""

    version: str
    save: Version
    start: datetime
    end: datetime | None


def states_of(lifeline: Lifeline) -> list[State]:
    return [State(state.name.rpartition("/")[0], state.version, *state.interval) for state in lifeline.states]
