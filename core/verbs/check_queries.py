"""Asks both sides of a change the queries of both sides' settings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from typing import NamedTuple

from ..checks.plan import Asked, BothAnswers
from ..checks.settings import OwnCheck
from ..errors import QueryError
from ..model import vocabulary as v
from ..model.ontology import Ontology

_Prefixes = tuple[tuple[str, str], ...]


class QuerySide(NamedTuple):
    ontology: Ontology
    checks: Sequence[OwnCheck]
    # What the prefixes in those checks stand for.
    prefixes: Mapping[str, str]


class _Question(NamedTuple):
    text: str
    seconds: float
    old_prefixes: _Prefixes
    new_prefixes: _Prefixes


def ask_both(old: QuerySide, new: QuerySide, moves: Mapping[str, str]) -> list[Asked]:
    """A query keeps the prefixes of its own side, so that a branch cannot blunt it by binding one anew.

    Only a namespace that is known to have moved is followed to the other side.
    """
    moves_back = {after: before for before, after in moves.items()}
    questions = {}
    for check in old.checks:
        own = _prefixes_for(check, old, new)
        questions[check, False] = _Question(check.query, check.seconds, own, _moved(own, moves))
    for check in new.checks:
        own = _prefixes_for(check, new, old)
        questions[check, True] = _Question(check.query, check.seconds, _moved(own, moves_back), own)
    if not questions:
        return []
    answers = _answer(old.ontology, new.ontology, list(dict.fromkeys(questions.values())))
    return [Asked(check, is_new, answers[question]) for (check, is_new), question in questions.items()]


def _prefixes_for(check: OwnCheck, own: QuerySide, other: QuerySide) -> _Prefixes:
    """Leaves out those that it cannot use, so that the same query of both sides is mostly asked once."""
    known = {**other.prefixes, **v.COMMON_PREFIXES, **own.prefixes}
    return tuple(sorted((prefix, namespace) for prefix, namespace in known.items() if f"{prefix}:" in check.query))


def _moved(prefixes: _Prefixes, moves: Mapping[str, str]) -> _Prefixes:
    return tuple((prefix, moves.get(namespace, namespace)) for prefix, namespace in prefixes)


def _answer(old: Ontology, new: Ontology, questions: Sequence[_Question]) -> dict[_Question, BothAnswers | QueryError]:
    """Loads the new side once. Only if a query finds anything there is the store moved to the old side."""
    # Few projects have queries.
    from ..query.check_process import CheckProcess

    results: dict[_Question, BothAnswers | QueryError] = {}
    with closing(CheckProcess()) as process:
        for question in questions:
            try:
                answers = process.select(new, question.text, dict(question.new_prefixes), question.seconds)
                results[question] = BothAnswers(answers.variables, [], answers.rows)
            except QueryError as error:
                results[question] = error
        for question, result in list(results.items()):
            if isinstance(result, QueryError) or not result.new:
                continue
            try:
                answers = process.select(old, question.text, dict(question.old_prefixes), question.seconds)
                results[question] = result._replace(old=answers.rows)
            except QueryError as error:
                results[question] = error
    return results
