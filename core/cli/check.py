"""Commands that run the reasoner: check, why and bisect."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import OntotrailError, UndecidedError
from ..history.bisect import find_breaking
from ..history.blame_causes import blamed
from ..history.consistency import Checker, reasoner_for, theory_of
from ..history.dates import day_text
from ..history.refs import resolve
from ..history.reindex import open_store
from ..imports.resolver import borrowed_statements, resolve_imports
from ..model import vocabulary as v
from ..model.facts import Kind
from ..model.names import Names, one_line
from ..model.normal_forms import triple_text
from ..model.ontology import Ontology
from ..model.terms import iri_value
from ..phrases import counted, listed
from ..reasoning.explanations import Cause, explain, goal_line, statement_line
from ..reasoning.languages import LANGUAGES
from ..reasoning.logic import Logic
from ..reasoning.reasoner import Reasoner
from ..reasoning.theory import Theory
from ..reasoning.verdicts import State, Verdict, check, emptiness
from ..store.records import Version
from ..store.store import Store
from ..syntax.read import read_file
from .common import DIFFERENCE, SUCCESS, UNDECIDED, Arguments, command, format_option, note, say, say_json
from .limits import limit_options, limits_of

if TYPE_CHECKING:
    from .common import Commands

_EXPLAINED = 10


def add_commands(commands: Commands) -> None:
    check_parser = command(commands, "check", check_command, repository=False, model=True)
    check_parser.add_argument("source", metavar="FILE|REF", nargs="?", help="with --repo and no REF, every version")
    check_parser.add_argument("--coherent", action="store_true", help="exit with 1 for an unsatisfiable class too")
    check_parser.add_argument("--explain", metavar="N", type=int, default=_EXPLAINED, help="how many faults to explain")
    why_parser = command(commands, "why", why, repository=False, model=True)
    why_parser.add_argument("source", metavar="FILE|REF")
    why_parser.add_argument("entity", metavar="ENTITY", nargs="?", help="without it, why the ontology is inconsistent")
    why_parser.add_argument("above", metavar="CLASS", nargs="?", help="without it, why ENTITY is unsatisfiable")
    why_parser.add_argument("--equivalent", action="store_true", help="why the two are equivalent")
    why_parser.add_argument("--against", metavar="FILE|REF", help="mark the axioms that this one lacks")
    why_parser.add_argument("--semantic", choices=list(LANGUAGES), default="owl")
    for parser in (check_parser, why_parser):
        parser.add_argument("--repo", metavar="REPO", type=Path, help="take references in this repository")
        parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")
    bisect_parser = command(commands, "bisect", bisect, model=True)
    bisect_parser.add_argument("ref", metavar="REF", help="a version that has the fault")
    bisect_parser.add_argument("entity", metavar="CLASS", nargs="?")
    for parser in (check_parser, why_parser, bisect_parser):
        limit_options(parser)
        format_option(parser)


class _Subject(NamedTuple):
    name: str
    ontology: Ontology
    theory: Theory
    version: Version | None = None


@contextmanager
def _setting(arguments: Arguments) -> Iterator[tuple[Store | None, Reasoner]]:
    if arguments.repo is None:
        with Reasoner(limits_of(arguments)) as reasoner:
            yield None, reasoner
    else:
        with open_store(arguments.repo) as store, reasoner_for(store, limits_of(arguments), keeps=False) as reasoner:
            yield store, reasoner


def _of_version(store: Store, version: Version) -> _Subject:
    return _Subject(version.name, store.snapshot(version), theory_of(store, version), version)


def _subject(store: Store | None, source: str, arguments: Arguments) -> _Subject:
    if store:
        return _of_version(store, resolve(store, source, arguments.model))
    reading = read_file(Path(source), arguments.base)
    imports = resolve_imports(reading, Path(source))
    return _Subject(source, reading.ontology(borrowed_statements(imports)), Theory(reading.statements, imports))


def _explanation(store: Store | None, subject: _Subject, goal: str, causes: list[Cause]) -> dict[str, Any]:
    names = Names(subject.ontology)
    return {
        "entity": iri_value(goal.split(" ", 1)[0]),
        "conclusion": goal_line(goal, subject.ontology, names),
        "axioms": [
            {
                "text": statement_line(cause.text, subject.ontology, names),
                "changed": bool(cause.change),
                "import": cause.imported_from,
                "version": cause.version and cause.version.id,
                "blame": cause.version and one_line(f"{cause.version.name}, {cause.version.author}").rstrip(", "),
            }
            for cause in (blamed(store, causes, subject.version) if store and subject.version else causes)
        ],
    }


def _say_explanation(found: dict[str, Any]) -> None:
    say(f"{found['conclusion']}, because:" if found["axioms"] else f"{found['conclusion']}, whatever the axioms.")
    for axiom in found["axioms"]:
        origin = axiom["blame"] or (axiom["import"] and f"imported from <{axiom['import']}>")
        say(f"  {'+' if axiom['changed'] else ' '} {axiom['text']}{f'  [{origin}]' if origin else ''}")


def _status(verdict: Verdict, arguments: Arguments) -> int:
    if verdict.state is State.INCONSISTENT or (verdict.faults and arguments.coherent):
        return DIFFERENCE
    return UNDECIDED if verdict.gaps else SUCCESS


def _verdict_json(verdict: Verdict) -> dict[str, Any]:
    return {"state": verdict.state, "unsatisfiable": list(map(iri_value, verdict.unsatisfiable)), "gaps": verdict.gaps}


def check_command(arguments: Arguments) -> int:
    """Check a file, a version or a history. Exits with 0 if consistent, 1 if inconsistent and 3 if undecided."""
    with _setting(arguments) as (store, reasoner):
        if arguments.source is None:
            if store is None:
                raise OntotrailError("give a file, or --repo for a whole history")
            return _check_history(store, reasoner, arguments)
        subject = _subject(store, arguments.source, arguments)
        closure = LANGUAGES["owl"](subject.theory, reasoner)
        if store and subject.version:
            verdict = Checker(store, reasoner).of_version(subject.version)
        else:
            verdict = check(Logic(subject.theory), reasoner)
        explanations = []
        with suppress(UndecidedError):
            for goal in map(emptiness, verdict.faults[: max(arguments.explain, 0)]):
                explanations.append(_explanation(store, subject, goal, explain(closure, goal)))
        unexplained = list(map(Names(subject.ontology), verdict.unsatisfiable[len(explanations) :]))
    if arguments.format == "json":
        say_json(_verdict_json(verdict) | {"explanations": explanations})
        return _status(verdict, arguments)
    say(f"{subject.name} is {verdict}.")
    for gap in verdict.gaps[verdict.state is State.UNDECIDED :]:
        say(f"Not decided in full: {gap}.")
    for explanation in explanations:
        _say_explanation(explanation)
    for name in unexplained:
        say(f"{name} is unsatisfiable.")
    return _status(verdict, arguments)


def _check_history(store: Store, reasoner: Reasoner, arguments: Arguments) -> int:
    checker, graph = Checker(store, reasoner), store.graph(store.catalogue.model(arguments.model))
    results = list(checker.of_all(list(graph.versions.values())))
    note(f"{counted(len(results), 'version')}; the reasoner ran for {checker.reasoned:,}.")
    if arguments.format == "json":
        say_json([{"id": version.id, "label": version.label} | _verdict_json(verdict) for version, verdict in results])
    else:
        for text, stretch in groupby(results, lambda result: str(result[1])):
            versions = [version for version, _ in stretch]
            ends = dict.fromkeys(f"{each.name} ({day_text(each.valid_from)})" for each in (versions[0], versions[-1]))
            say(f"{' to '.join(ends)}: {text}")
    statuses = {_status(verdict, arguments) for _, verdict in results}
    return DIFFERENCE if DIFFERENCE in statuses else max(statuses, default=SUCCESS)


def _goal(ontology: Ontology, arguments: Arguments) -> str:
    called = Names(ontology).entity_called
    entity = called(arguments.entity) if arguments.entity else v.THING
    if arguments.above is None:
        return emptiness(entity)
    kind = ontology.kind(entity)
    relation = v.SUBCLASS_OF if kind is Kind.CLASS else v.SUBPROPERTY_OF if kind.endswith("property") else v.TYPE
    return triple_text(entity, v.EQUIVALENT_CLASS if arguments.equivalent else relation, called(arguments.above))


def why(arguments: Arguments) -> int:
    """Show the fewest axioms that make a class unsatisfiable, or put an entity under or in another."""
    with _setting(arguments) as (store, reasoner):
        subject = _subject(store, arguments.source, arguments)
        other = _subject(store, arguments.against, arguments).ontology if arguments.against else subject.ontology
        goal, closure = _goal(subject.ontology, arguments), LANGUAGES[arguments.semantic](subject.theory, reasoner)
        causes = explain(closure, goal, set(subject.ontology.difference(other)), "added")
        found = _explanation(store, subject, goal, causes)
    (say_json if arguments.format == "json" else _say_explanation)(found)
    return SUCCESS


def bisect(arguments: Arguments) -> int:
    """Find the version that made a class unsatisfiable or the ontology inconsistent."""
    with open_store(arguments.repository) as store, reasoner_for(store, limits_of(arguments), keeps=False) as reasoner:
        start = resolve(store, arguments.ref, arguments.model)
        entity = Names(store.snapshot(start)).entity_called(arguments.entity) if arguments.entity else None
        version, sound, undecided, fault = find_breaking(store, Checker(store, reasoner), start, entity)
        subject, goal = _of_version(store, version), emptiness(fault)
        added = set(subject.ontology.difference(store.snapshot(sound))) if sound else set()
        causes = explain(LANGUAGES["owl"](subject.theory, reasoner), goal, added, "added")
        found = _explanation(store, subject, goal, causes)
    if arguments.format == "json":
        ids = {"version": version.id, "sound": sound and sound.id, "undecided": [each.id for each in undecided]}
        say_json(ids | {"explanation": found})
        return SUCCESS
    say(f"{version.id}  {version.name}  {day_text(version.valid_from)}  {one_line(version.message)}".rstrip())
    if undecided:
        say(f"It may instead be {listed([each.name for each in undecided])}, which could not be checked.")
    elif sound is None:
        say("The fault has been there since the first version.")
    _say_explanation(found)
    return SUCCESS
