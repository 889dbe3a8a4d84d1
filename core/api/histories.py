"""The states of a branch, as a program gets them."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from ..store.records import Version
from ..verbs.intervals import Lifeline


@dataclass(frozen=True)
class State:
    """A stretch of a branch in which nothing changed. It lies in `version`, and an `end` of None is Now."""

    version: str
    save: Version
    start: datetime
    end: datetime | None


def states_of(lifeline: Lifeline) -> list[State]:
    states = []
    for named in lifeline.versions:
        for state in lifeline.states_in(named):
            start, end = state.interval
            states.append(State(version=named.name, save=state.version, start=start, end=end))
    return states
