"""Commands that run the reasoner: check, why and bisect."""

from __future__ import annotations

import argparse
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import OntotrailError
from ..history.dates import day_text
from ..model.names import Names, one_line
from ..model.terms import iri_value
from ..phrases import counted, listed
from ..progress import on_terminal
from ..store.records import Version
from ..verbs.check import (
    LANGUAGES,
    Cause,
    CheckResult,
    Explanation,
    State,
    Verdict,
    bisect,
    check,
    check_history,
    goal_from_names,
    why,
)
from ..verbs.source import Source
from ..verbs.states import OntologyState, state_of_file, state_of_version
from .common import DIFFERENCE, SUCCESS, UNDECIDED, Arguments, command, format_option, note, say, say_json
from .limits import limit_options, limits_of

if TYPE_CHECKING:
    from .common import Commands

_MOST_EXPLAINED = 10


def add_commands(commands: Commands) -> None:
    parser = command(commands, "check", check_command, repository=False, model=True)
    parser.add_argument(
        "source",
        metavar="FILE|REF",
        nargs="?",
        help="a file or folder, or with --repo a version; leave it out to check every version",
    )
    parser.add_argument("--coherent", action="store_true", help="exit with 1 for an unsatisfiable class too")
    parser.add_argument(
        "--explain",
        metavar="N",
        type=int,
        default=_MOST_EXPLAINED,
        help="how many faults to explain (default: %(default)s)",
    )
    _source_options(parser)
    limit_options(parser)
    format_option(parser)

    parser = command(commands, "why", why_command, repository=False, model=True)
    parser.add_argument("source", metavar="FILE|REF", help="a file or folder, or with --repo a version")
    parser.add_argument(
        "entity",
        metavar="ENTITY",
        nargs="?",
        help="the entity to ask about; leave it out to ask why the ontology is inconsistent",
    )
    parser.add_argument(
        "above",
        metavar="CLASS",
        nargs="?",
        help="a class that ENTITY lies under or in; leave it out to ask why ENTITY is unsatisfiable",
    )
    parser.add_argument("--equivalent", action="store_true", help="ask why ENTITY and CLASS are equivalent")
    parser.add_argument("--against", metavar="FILE|REF", help="mark the axioms that this other file or version lacks")
    parser.add_argument(
        "--semantic", choices=list(LANGUAGES), default="owl", help="the logic to reason in (default: owl)"
    )
    _source_options(parser)
    limit_options(parser)
    format_option(parser)

    parser = command(commands, "bisect", bisect_command, model=True)
    parser.add_argument("ref", metavar="REF", help="a version that has the fault")
    parser.add_argument(
        "entity",
        metavar="CLASS",
        nargs="?",
        help="the unsatisfiable class to trace (default: that version's first fault)",
    )
    limit_options(parser)
    format_option(parser)


def _source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--repo", metavar="REPO", type=Path, help="the repository or checkout that holds the versions")
    parser.add_argument("--base", metavar="IRI", help="what relative IRIs resolve against")


def check_command(arguments: Arguments) -> int:
    """Check that a file, a version or a history is consistent. Exits with 1 if not, and 3 if undecided."""
    if arguments.source is None:
        return _check_every_version(arguments)
    with _open_source(arguments) as source:
        state = _state(source, arguments.source, arguments)
        result = check(state, limits=limits_of(arguments), most_explained=arguments.explain, progress=on_terminal)
        if arguments.format == "json":
            explanations = list(map(_explanation_json, result.explanations))
            say_json(_verdict_json(result.verdict) | {"explanations": explanations})
        else:
            _say_check(state, result)
    return _exit_status(result.verdict, arguments)


def why_command(arguments: Arguments) -> int:
    """Show the fewest axioms that make a class unsatisfiable, or put an entity under or in another."""
    with _open_source(arguments) as source:
        state = _state(source, arguments.source, arguments)
        against = None
        if arguments.against:
            against = _state(source, arguments.against, arguments)
        goal = goal_from_names(state.ontology, arguments.entity, arguments.above, is_equivalence=arguments.equivalent)
        explanation = why(
            state, goal, against=against, language=arguments.semantic, limits=limits_of(arguments), progress=on_terminal
        )
    if arguments.format == "json":
        say_json(_explanation_json(explanation))
    else:
        _say_explanation(explanation)
    return SUCCESS


def bisect_command(arguments: Arguments) -> int:
    """Find the version that made a class unsatisfiable or the ontology inconsistent."""
    with Source.open(arguments.repository, on_terminal) as source:
        start = source.version(arguments.ref, arguments.model)
        entity = None
        if arguments.entity:
            entity = Names(state_of_version(source, start).ontology).entity_called(arguments.entity)
        breaking, explanation = bisect(
            source, start, entity, limits=limits_of(arguments), with_explanation=True, progress=on_terminal
        )
    assert explanation is not None

    version = breaking.version
    if arguments.format == "json":
        say_json(
            {
                "version": version.id,
                "sound": breaking.sound and breaking.sound.id,
                "undecided": [other.id for other in breaking.undecided],
                "explanation": _explanation_json(explanation),
            }
        )
        return SUCCESS
    say(f"{version.id}  {version.name}  {day_text(version.valid_from)}  {one_line(version.message)}".rstrip())
    if breaking.undecided:
        others = listed([other.name for other in breaking.undecided])
        say(f"It may instead be {others}, which could not be checked.")
    elif breaking.sound is None:
        say("The fault has been there since the first version.")
    _say_explanation(explanation)
    return SUCCESS


def _check_every_version(arguments: Arguments) -> int:
    if arguments.repo is None:
        raise OntotrailError("give a file, or --repo for a whole history")
    with Source.open(arguments.repo, on_terminal) as source:
        verdicts, reasoner_runs = check_history(
            source, source.model(arguments.model), limits=limits_of(arguments), progress=on_terminal
        )
    note(f"{counted(len(verdicts), 'version')}; the reasoner ran for {reasoner_runs:,}.")
    if arguments.format == "json":
        say_json([{"id": version.id, "label": version.label} | _verdict_json(verdict) for version, verdict in verdicts])
    else:
        _say_stretches(verdicts)

    statuses = {_exit_status(verdict, arguments) for _, verdict in verdicts}
    if DIFFERENCE in statuses:
        return DIFFERENCE
    return max(statuses, default=SUCCESS)


def _open_source(arguments: Arguments) -> AbstractContextManager[Source | None]:
    if arguments.repo is None:
        return nullcontext()
    return Source.open(arguments.repo, on_terminal)


def _state(source: Source | None, file_or_ref: str, arguments: Arguments) -> OntologyState:
    if source:
        return state_of_version(source, source.version(file_or_ref, arguments.model))
    return replace(state_of_file(Path(file_or_ref), arguments.base, progress=on_terminal), title=file_or_ref)


def _exit_status(verdict: Verdict, arguments: Arguments) -> int:
    if verdict.state is State.INCONSISTENT or (verdict.faults and arguments.coherent):
        return DIFFERENCE
    if verdict.gaps:
        return UNDECIDED
    return SUCCESS


def _say_check(state: OntologyState, result: CheckResult) -> None:
    say(f"{state.title} is {result.verdict}.")
    gaps = result.verdict.gaps
    if result.verdict.state is State.UNDECIDED:
        # The line above gave the first.
        gaps = gaps[1:]
    for gap in gaps:
        say(f"Not decided in full: {gap}.")
    for explanation in result.explanations:
        _say_explanation(explanation)
    names = Names(state.ontology)
    for entity in result.unexplained:
        say(f"{names(entity)} is unsatisfiable.")


def _say_stretches(verdicts: list[tuple[Version, Verdict]]) -> None:
    """Prints one line for each run of versions with the same verdict."""
    for verdict_text, stretch in groupby(verdicts, lambda pair: str(pair[1])):
        titles = [f"{version.name} ({day_text(version.valid_from)})" for version, _ in stretch]
        if len(titles) == 1:
            say(f"{titles[0]}: {verdict_text}")
        else:
            say(f"{titles[0]} to {titles[-1]}: {verdict_text}")


def _say_explanation(explanation: Explanation) -> None:
    if not explanation.causes:
        say(f"{explanation.conclusion}, whatever the axioms.")
        return
    say(f"{explanation.conclusion}, because:")
    for cause, line in zip(explanation.causes, explanation.lines, strict=True):
        if cause.version:
            line += f"  [{_blame_text(cause)}]"
        elif cause.imported_from:
            line += f"  [imported from <{cause.imported_from}>]"
        sign = "+" if cause.change else " "
        say(f"  {sign} {line}")


def _blame_text(cause: Cause) -> str | None:
    if cause.version is None:
        return None
    return one_line(f"{cause.version.name}, {cause.version.author}").rstrip(", ")


def _verdict_json(verdict: Verdict) -> dict[str, Any]:
    return {"state": verdict.state, "unsatisfiable": list(map(iri_value, verdict.unsatisfiable)), "gaps": verdict.gaps}


def _explanation_json(explanation: Explanation) -> dict[str, Any]:
    axioms = []
    for cause, line in zip(explanation.causes, explanation.lines, strict=True):
        axioms.append(
            {
                "text": line,
                "changed": bool(cause.change),
                "import": cause.imported_from,
                "version": cause.version and cause.version.id,
                "blame": _blame_text(cause),
            }
        )
    return {"entity": iri_value(explanation.entity), "conclusion": explanation.conclusion, "axioms": axioms}
