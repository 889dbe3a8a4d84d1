"""Reading and comparing, without a repository."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import OntotrailError
from ..lazy import lazy
from ..model.collector import statements_of
from ..model.terms import iri
from ..review.filters import Criteria
from ..syntax.registry import syntax_named
from ..verbs import compare as compare_verbs
from ..verbs.compare import Answers, Comparison, Report, files_called, is_incomplete
from ..verbs.faults import checks_for, list_faults
from ..verbs.patch import patch_statements
from ..verbs.report import arranged, render_report
from ..verbs.statements import read_statements, write_statements
from ..verbs.states import OntologyState, state_of_file, state_of_statements
from .arguments import explains_arguments, methods_explain_arguments
from .graphs import quads_of, to_graph

if TYPE_CHECKING:
    import rdflib

Source: TypeAlias = "str | os.PathLike[str] | rdflib.Graph"


@methods_explain_arguments
class Diff:
    """The statements that one state has and the other lacks. It is false when nothing differs, nor changed its file."""

    def __init__(self, statements: Comparison, make_report: Callable[[], Report]) -> None:
        self._statements = statements
        # Many programs want only the statements, so renames and grades wait until they are asked for.
        self._make_report = make_report

    @lazy
    def _report(self) -> Report:
        return self._make_report()

    def __bool__(self) -> bool:
        if self._statements or not self._statements.files:
            return bool(self._statements)
        return is_incomplete(self._statements.unreadable) or self._report.has_real_change()

    def __str__(self) -> str:
        return self.report("text").rstrip("\n")

    @lazy
    def added(self) -> rdflib.Graph:
        """The triples of the added statements."""
        return to_graph(self._statements.added, self._statements.new.prefixes)

    @lazy
    def removed(self) -> rdflib.Graph:
        """The triples of the removed statements."""
        return to_graph(self._statements.removed, self._statements.old.prefixes)

    @property
    def unreadable(self) -> list[str]:
        """Names each file of a folder that cannot be read, with its line. Its changes are missing from the diff."""
        return list(map(str, self._report.review.unreadable))

    def faults(self) -> list[dict[str, Any]]:
        """Returns each fault that the change brought, with its level, check, entity, label and message.

        Raises an error if one of the project's checks could not run.
        """
        return list_faults(self._report)

    def to_dict(self, *, order: str | None = None, mute: Iterable[str] = (), file: str | None = None) -> dict[str, Any]:
        """Returns what `ontotrail-cli diff --format json` prints."""
        found: dict[str, Any] = json.loads(self.report("json", order=order, mute=mute, file=file))
        return found

    def overview(self) -> dict[str, Any]:
        """Returns what matters first, where the changes lie and the bulk edits, as `diff --overview` has them."""
        found: dict[str, Any] = json.loads(render_report(replace(self._report, is_overview_only=True), "json").text)
        return dict(found["overview"])

    def report(
        self,
        format: str,
        *,
        order: str | None = None,
        mute: Iterable[str] = (),
        bulk: bool = False,
        file: str | None = None,
        used_by: str | os.PathLike[str] | None = None,
    ) -> str:
        """Writes the diff as text, json, markdown, html, csv, kgcl, patch, sssom or sparql.

        `file` keeps the changes in one module, and `used_by` those that touch the terms that a file of yours uses.
        """
        require_text(format, "format")
        report = self._report
        if file is not None:
            require_text(file, "file")
            report = report.filtered(Criteria(files=files_called(report.review, [file])))
        if used_by is not None:
            from ..verbs.used_by import read_usage, require_recognised

            usage = read_usage(Path(used_by))
            require_recognised(report.review, usage)
            report = report.filtered(replace(report.criteria, used_by=usage))
        if isinstance(mute, str) or not isinstance(mute, Iterable):
            mute = [mute]
        mute = list(mute)
        for name in mute:
            require_text(name, "a property in mute")
        return render_report(arranged(report, order=order, mute=mute, bulk=bulk), format).text

    @property
    def grade(self) -> str | None:
        """The grade of the gravest change: breaking, compatible or editorial.

        Raises ReadError if a module that cannot be read may hide a graver one.
        """
        grade = self._report.review.grade()
        if fault := self._report.review.hidden_by(grade):
            raise fault
        return grade.value if grade else None

    def apply(self, source: Source) -> rdflib.Graph:
        """Returns a new graph: `source` with this diff made to it. It must hold all that the diff removes."""
        if self._report.review.semantics:
            raise OntotrailError("a semantic diff cannot be applied")
        ontology = state_of(source).ontology
        return to_graph(self._statements.apply(set(ontology.statements())), ontology.prefixes)


@explains_arguments
def read(path: str | os.PathLike[str], *, base: str | None = None) -> rdflib.Graph:
    """Reads a file in any syntax that Ontotrail knows."""
    if not isinstance(path, str | os.PathLike):
        raise OntotrailError(f"path must name a file, and is {path!r}")
    if base is not None:
        require_text(base, "base")
    ontology = read_statements(Path(path), base)
    return to_graph(ontology.statements(), ontology.prefixes)


@explains_arguments
def serialize(source: Source, syntax: str, *, base: str | None = None) -> bytes:
    """Writes a file or graph in a syntax, and reads it back to be sure. Raises ConversionError if something is lost."""
    require_text(syntax, "syntax")
    return write_statements(state_of(source, base), syntax_named(syntax))


@explains_arguments
def compare(
    old: Source,
    new: Source,
    *,
    base: str | None = None,
    renames: Mapping[str, str] | None = None,
    semantic: str | None = None,
    settings: str | os.PathLike[str] | None = None,
) -> Diff:
    """Compares two files, folders or graphs, or with `semantic` as rdfs or owl what follows from them.

    `renames` maps old IRIs to new ones, besides those that are detected. `settings` names a file whose grades
    and checks count in place of those in either side's `ontotrail.toml`.
    """
    if settings is not None and not isinstance(settings, str | os.PathLike):
        raise OntotrailError(f"settings must name a file, and is {settings!r}")
    confirmed = confirmed_renames(renames or {})
    old_state, new_state, statements = _both_states(old, new, base)
    return diff_of(
        old_state,
        new_state,
        renames=confirmed,
        semantic=semantic or None,
        settings=Path(settings) if settings else None,
        statements=statements,
    )


@explains_arguments
def patched(source: Source, patch: str) -> rdflib.Graph:
    """Returns a new graph: `source` with the text of an RDF Patch applied. Raises PatchError if it does not fit."""
    require_text(patch, "patch")
    state = state_of(source)
    # A lone surrogate is passed on, for the reader to deal with as it does with any other bad bytes.
    return to_graph(patch_statements(state, patch.encode(errors="surrogatepass")), state.ontology.prefixes)


def diff_of(
    old: OntologyState,
    new: OntologyState,
    *,
    renames: Answers | None = None,
    semantic: str | None = None,
    settings: Path | None = None,
    statements: Comparison | None = None,
) -> Diff:
    """Makes the `Diff` of two states. A semantic one is worked out at once, since its statements depend on it."""
    # The settings are read at once, since the repository may be closed before the report is asked for.
    overrides = compare_verbs.overrides_for(old, new, settings)
    checks = checks_for(old, new, settings)
    if semantic is not None:
        require_text(semantic, "semantic")
        report = compare_verbs.compare(
            old, new, renames=renames, semantic=semantic, overrides=overrides, checks=checks, statements=statements
        )
        return Diff(report.review.raw, lambda: report)
    if statements is None:
        statements = compare_verbs.compare_statements(old, new)
    notes = compare_verbs.notes_for(old, new)
    make_report = partial(
        compare_verbs.compare,
        old,
        new,
        notes=notes,
        renames=renames,
        statements=statements,
        overrides=overrides,
        checks=checks,
    )
    return Diff(statements, make_report)


def _both_states(old: Source, new: Source, base: str | None) -> tuple[OntologyState, OntologyState, Comparison | None]:
    """Reads two files or two folders together, so that what both hold is read once at most."""
    if not (isinstance(old, str | os.PathLike) and isinstance(new, str | os.PathLike)):
        return state_of(old, base, "old"), state_of(new, base, "new"), None
    if base is not None:
        require_text(base, "base")
    # A new process may run the caller's script again.
    both = compare_verbs.read_file_pair(Path(old), Path(new), base, may_start_process=False)
    return replace(both.old, title="old"), replace(both.new, title="new"), both.statements


def state_of(source: Source, base: str | None = None, title: str = "the ontology") -> OntologyState:
    """Reads a file with its imports, or takes the statements of a graph."""
    if base is not None:
        require_text(base, "base")
    if isinstance(source, str | os.PathLike):
        return replace(state_of_file(Path(source), base), title=title)

    import rdflib

    if not isinstance(source, rdflib.Graph):
        raise OntotrailError(f"a path or an rdflib graph is needed, and this is {type(source).__name__}")
    prefixes = {prefix: str(namespace) for prefix, namespace in source.namespaces()}
    return state_of_statements(statements_of(quads_of(source)), prefixes, title)


def require_text(value: object, parameter: str) -> None:
    if not isinstance(value, str):
        raise OntotrailError(f"{parameter} must be text, and is {type(value).__name__}")


def confirmed_renames(renames: Mapping[str, str]) -> Answers:
    if not isinstance(renames, Mapping):
        raise OntotrailError("renames must map old IRIs to new ones")
    answers = {}
    for old, new in renames.items():
        require_text(old, "an old IRI in renames")
        require_text(new, "a new IRI in renames")
        answers[iri(old), iri(new)] = True
    return answers
