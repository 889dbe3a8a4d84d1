"""Turns the selection on the timeline into a question, and says what the answers are about."""

from __future__ import annotations

from enum import StrEnum

from ontotrail.core.query.answers import Answers
from ontotrail.core.query.question import Language, Question

from ..workspace.state import Workspace

_MOST_ROWS = 200_000
_SEPARATOR = "  ·  "


class Scope(StrEnum):
    """Which versions a query is asked of. The values are what the user chooses among."""

    AT = "In this version"
    BETWEEN = "Between From and To"
    ACROSS = "In every version"


def question_for(workspace: Workspace, text: str, language: Language, scope: Scope) -> Question | None:
    """Returns None if no version is selected. The question may neither write nor reach the network."""
    graph = workspace.history.graph
    new = workspace.new
    if graph is None or new is None:
        return None
    question = Question(text, graph.model, language, axis=workspace.axis, most_rows=_MOST_ROWS)
    if language is Language.RULES:
        # A rule is about the whole current branch, unless the selection lies on another.
        if new.version is not None and new.version not in graph.line(graph.head):
            return question._replace(at=new.version)
        return question
    if scope is Scope.ACROSS:
        return question._replace(is_across=True)
    if scope is Scope.BETWEEN:
        old = workspace.old
        since = old.version if old and old.version else new.version
        question = question._replace(since=since)
    if new.unsaved:
        return question._replace(at=new.unsaved.path)
    return question._replace(at=new.version)


def follows_selection(question: Question) -> bool:
    """Tells whether a question is asked again when From or To moves. One that may reach the network never is."""
    return not question.is_across and not question.allows_network and question.language is not Language.RULES


def caption_for(answers: Answers, question: Question | None) -> str:
    caption = answers.caption
    if answers.masks is not None:
        caption += f" over {len(answers.versions):,} versions"
        caption += f"{_SEPARATOR}double-click one to go to where it first holds"
    elif question and question.at and question.since:
        caption += f" between {question.since.name} and {question.at.name}"
    elif question and question.at:
        caption += f" at {question.at.name}"
    return _SEPARATOR.join([caption, *answers.notes])
