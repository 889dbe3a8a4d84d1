"""Reading and comparing, without a repository."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..diff.patches import apply_patch, read_patch
from ..diff.structural import Comparison
from ..errors import OntotrailError
from ..imports.resolver import borrowed_statements, resolve_imports
from ..lazy import lazy
from ..model.collector import statements_of
from ..model.names import Names
from ..model.ontology import StatementSet
from ..model.terms import iri
from ..reasoning.consequences import consequences_of
from ..reasoning.reasoner import Reasoner
from ..reasoning.semantic_review import SemanticReview
from ..reasoning.theory import Theory
from ..reports.content import Report
from ..reports.formats import render
from ..review.notes import Notes
from ..review.review import Review
from ..syntax.archives import load
from ..syntax.read import read_exactly, read_file
from ..syntax.reading import Reading, Syntax
from ..syntax.write import syntax_named, write
from .graphs import quads_of, to_graph

if TYPE_CHECKING:
    import rdflib

Source: TypeAlias = "str | os.PathLike[str] | rdflib.Graph"


def theory_in(source: Source, base: str | None = None) -> tuple[StatementSet, Theory]:
    if isinstance(source, str | os.PathLike):
        reading, path = read_file(Path(source), base), Path(source)
    else:
        prefixes = {prefix: str(iri) for prefix, iri in source.namespaces()}
        reading, path = Reading(Syntax.TURTLE, statements_of(quads_of(source)), prefixes), None
    imports = resolve_imports(reading, path)
    return reading.ontology(borrowed_statements(imports)), Theory(reading.statements, imports)


def ontology_of(source: Source, base: str | None = None) -> StatementSet:
    return theory_in(source, base)[0]


class Diff:
    """The statements that one state has and the other lacks. It is false when there are none."""

    def __init__(self, comparison: Comparison, titles: tuple[str, str], notes: Notes, label: str | None = None) -> None:
        self._comparison = comparison
        self._details = titles, notes, label

    @lazy
    def _report(self) -> Report:
        comparison, (titles, notes, label) = self._comparison, self._details
        review = Review(comparison, Names(comparison.new, comparison.old), notes.answers)
        return Report(review, titles, notes=notes, label=label)

    def _reason(self, theories: tuple[Theory, Theory], language: str, reasoner: Reasoner) -> Diff:
        report = self._report
        report.review = SemanticReview(report.review, consequences_of(report.review, theories, language, reasoner))
        self._comparison = report.review.raw
        return self

    def __bool__(self) -> bool:
        return bool(self._comparison)

    def __str__(self) -> str:
        return self.report("text").rstrip("\n")

    @lazy
    def added(self) -> rdflib.Graph:
        """The triples of the added statements."""
        return to_graph(self._comparison.added, self._comparison.new.prefixes)

    @lazy
    def removed(self) -> rdflib.Graph:
        """The triples of the removed statements."""
        return to_graph(self._comparison.removed, self._comparison.old.prefixes)

    def to_dict(self) -> dict[str, Any]:
        """What `ontotrail-cli diff --format json` prints."""
        found: dict[str, Any] = json.loads(self.report("json"))
        return found

    def report(self, format: str) -> str:
        """As text, json, markdown, html, csv, kgcl or patch."""
        return render(self._report, format).text

    @property
    def grade(self) -> str | None:
        """That of the gravest change: breaking, compatible or editorial."""
        grade = self._report.review.grade()
        return grade and grade.value

    def apply(self, source: Source) -> rdflib.Graph:
        """A new graph: `source` with this diff made to it. It must hold every statement that the diff removes."""
        if self._report.review.semantics:
            raise OntotrailError("a semantic diff cannot be applied")
        ontology = ontology_of(source)
        return to_graph(self._comparison.apply(ontology.statements()), ontology.prefixes)


def read(path: str | os.PathLike[str], *, base: str | None = None) -> rdflib.Graph:
    """Reads a file in any syntax that Ontotrail knows."""
    reading = read_exactly(load(Path(path)), str(path), base)
    return to_graph(reading.statements, reading.prefixes)


def serialize(source: Source, syntax: str, *, base: str | None = None) -> bytes:
    """A file or graph in a syntax, read back to be sure. Raises ConversionError if the syntax cannot carry it all."""
    return write(ontology_of(source, base), syntax_named(syntax)).whole()


def compare(
    old: Source,
    new: Source,
    *,
    base: str | None = None,
    renames: Mapping[str, str] | None = None,
    semantic: str | None = None,
) -> Diff:
    """Compares two files or graphs, or with `semantic` as rdfs or owl what follows from them.

    `renames` maps old IRIs to new ones, besides those that are detected.
    """
    notes = Notes({(iri(before), iri(after)): True for before, after in (renames or {}).items()})
    (before, first), (after, second) = theory_in(old, base), theory_in(new, base)
    diff = Diff(Comparison(before, after), ("old", "new"), notes)
    with Reasoner() as reasoner:
        return diff._reason((first, second), semantic, reasoner) if semantic else diff


def patched(source: Source, patch: str) -> rdflib.Graph:
    """A new graph: `source` with the text of an RDF Patch applied. Raises PatchError if it does not fit."""
    ontology = ontology_of(source)
    return to_graph(apply_patch(read_patch(patch.encode(), "the patch"), ontology), ontology.prefixes)
