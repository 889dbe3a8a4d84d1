"""Answers questions about a repository, keeping the last version that was asked about loaded."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from ..errors import NotFoundError, QueryError
from ..history.working_file import WorkingFile
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.terms import literal
from ..owl_s_t.constraints import violations
from ..owl_s_t.rules import answer_rule
from ..services.swsql import runner as running
from ..store.records import Model, Version
from ..store.store import Store
from ..temporal.lifeline import Axis, Lifeline
from ..temporal.presence import Presence
from .answers import Answers, Row
from .dataset import Dataset
from .patterns import across, tabled
from .sparql import SparqlQuery


class Language(StrEnum):
    SPARQL = "sparql"
    RULES = "rules"
    SWSQL = "swsql"


def language_called(name: str) -> Language:
    if name not in list(Language):
        raise QueryError(f"there is no language {name!r}; choose from {', '.join(Language)}")
    return Language(name)


class Question(NamedTuple):
    text: str
    model: Model
    language: Language = Language.SPARQL
    # A version or the working file. None is the newest version. For a rule, it ends the line that is asked about.
    at: Version | Path | None = None
    # With this, the answers that came and went since.
    since: Version | None = None
    # Whether to ask every version, or with `at` that one and its ancestors.
    is_across: bool = False
    axis: Axis = Axis.VALID
    allows_network: bool = False
    most_rows: int | None = None
    # For SWSQL: the time of the data, and whether it may insert.
    moment: datetime | None = None
    allows_writes: bool = False


def _as_rows(answers: Answers) -> list[Row]:
    """A yes is one row without columns."""
    return answers.rows if answers.boolean is None else [()] * answers.boolean


def _cut(answers: Answers, most: int | None) -> Answers:
    if most is None or len(answers.rows) <= most:
        return answers
    return replace(answers, rows=answers.rows[:most], masks=answers.masks and answers.masks[:most], is_cut=True)


def _difference(before: Answers, after: Answers) -> Answers:
    rows: list[Row] = []
    for change, own, other in (("removed", before, set(_as_rows(after))), ("added", after, set(_as_rows(before)))):
        rows += [(literal(change), *row) for row in dict.fromkeys(_as_rows(own)) if row not in other]
    return Answers((after.column_name("change"), *after.variables), rows)


class Engine:
    def __init__(self, store: Store) -> None:
        self._store, self._dataset = store, Dataset()

    def ask(self, question: Question) -> Answers:
        store = self._store
        graph = store.graph(question.model)
        last = question.at if isinstance(question.at, Version) else graph.head
        if last is None:
            raise NotFoundError(f"{question.model.name} has no version to ask")
        if question.language is Language.RULES:
            if question.since:
                raise QueryError("a rule ranges over all states by itself, so it takes no second version")
            lifeline = Lifeline(store, graph, last, question.axis)
            return answer_rule(question.text, lifeline, store.snapshot(last).prefixes, question.most_rows)
        versions = graph.ancestry(last) if isinstance(question.at, Version) else graph.versions.values()
        in_order = sorted(versions, key=question.axis.of) if question.is_across else []
        if question.language is Language.SWSQL:
            return _cut(self._swsql(question, last, in_order, is_newest=last == graph.head), question.most_rows)
        is_file = isinstance(question.at, Path) and not question.is_across
        ontology = WorkingFile.read(store, question.model).ontology if is_file else store.snapshot(last)
        query = SparqlQuery(question.text, ontology.prefixes, allows_network=question.allows_network)
        if question.is_across:
            return _cut(self._across(query, in_order), question.most_rows)
        if question.since:
            before, after = (self._at(query, each) for each in (store.snapshot(question.since), ontology))
            return _cut(_difference(before, after), question.most_rows)
        return self._at(query, ontology, question.most_rows)

    def _swsql(self, question: Question, last: Version, versions: Sequence[Version], *, is_newest: bool) -> Answers:
        is_plain = not (versions or question.since)
        is_present = is_plain and is_newest and not question.moment
        refusal = (
            "writes are not allowed here"
            if not question.allows_writes
            else ""
            if is_present
            else "the past cannot be changed"
        )

        def at(version: Version) -> Answers:
            result = running.answer_request(
                self._store,
                question.model,
                version,
                question.text,
                moment=question.moment if version == last else None,
                most_rows=question.most_rows if is_plain else None,
                refusal=refusal,
            )
            return Answers(result.variables, result.rows, notes=result.notes, has_written=result.has_written)

        def leniently(version: Version) -> Answers:
            """A term that the newest version has may not have been there yet."""
            with suppress(QueryError):
                return at(version)
            return Answers()

        answers = at(last)
        if not versions:
            return _difference(leniently(question.since), answers) if question.since else answers
        found: dict[Row, int] = defaultdict(int)
        for position, version in enumerate(versions):
            for row in leniently(version).rows:
                found[row] |= 1 << position
        return tabled(answers.variables, found, Presence(self._store, versions))

    def _at(self, query: SparqlQuery, ontology: Ontology, most: int | None = None) -> Answers:
        dataset = Dataset() if query.loads else self._dataset
        dataset.move_to(ontology)
        query.load_into(dataset.store)
        return query.run(dataset.store, most)

    def _across(self, query: SparqlQuery, versions: Sequence[Version]) -> Answers:
        presence = Presence(self._store, versions)
        if not query.loads and (answers := across(query, presence)):
            return answers
        found: dict[Row, int] = defaultdict(int)
        answers = None
        for position, version in enumerate(versions):
            snapshot = self._store.snapshot(version)
            if self._dataset.move_to(snapshot) or answers is None:
                answers = self._at(query, snapshot)
            for row in _as_rows(answers):
                found[row] |= 1 << position
        return tabled(answers.variables if answers else (), found, presence)


def broken_constraints(store: Store, model: Model, last: Version | None = None) -> Answers:
    """The constraints of OWL-S that fail, each with its intervals."""
    lifeline = Lifeline(store, store.graph(model), last)
    versions = lifeline.presence.versions
    found = violations(lifeline, Names(store.snapshot(versions[-1]), store.snapshot(versions[0])))
    told = [(each, literal("; ".join(map(str, lifeline.intervals(each.states))))) for each in found]
    rows: list[Row] = [(each.entity, literal(each.rule), intervals) for each, intervals in told]
    return Answers(
        ("entity", "constraint", "intervals"),
        rows,
        masks=[each.states for each in found],
        versions=versions,
        titles=[state.name for state in lifeline.states],
    )
