"""Reading and comparing, without a repository."""

from __future__ import annotations

import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ..diff.report import json_report, text_report
from ..diff.structural import Comparison
from ..imports.resolving import borrowed_statements, resolve_imports
from ..model.collector import statements_of
from ..model.names import Names
from ..model.ontology import StatementSet
from ..syntax.read import read_exactly, read_file
from ..syntax.unpacking import load
from ..syntax.write import syntax_named, write
from .graphs import quads_of, to_graph

if TYPE_CHECKING:
    import rdflib

Source: TypeAlias = "str | os.PathLike[str] | rdflib.Graph"


def ontology_of(source: Source, base: str | None = None) -> StatementSet:
    if isinstance(source, str | os.PathLike):
        reading = read_file(Path(source), base)
        return reading.ontology(borrowed_statements(resolve_imports(reading, Path(source))))
    return StatementSet(statements_of(quads_of(source)), {prefix: str(iri) for prefix, iri in source.namespaces()})


class Diff:
    """The statements that one state has and the other lacks. It is false when there are none."""

    def __init__(self, comparison: Comparison) -> None:
        self._comparison = comparison
        self._names = Names(comparison.new, comparison.old)

    def __bool__(self) -> bool:
        return bool(self._comparison)

    def __str__(self) -> str:
        return "\n".join(text_report(self._comparison, self._names))

    @cached_property
    def added(self) -> rdflib.Graph:
        """The triples of the added statements."""
        return to_graph(self._comparison.added, self._comparison.new.prefixes)

    @cached_property
    def removed(self) -> rdflib.Graph:
        """The triples of the removed statements."""
        return to_graph(self._comparison.removed, self._comparison.old.prefixes)

    def to_dict(self) -> dict[str, Any]:
        """What `ontotrail-cli diff --format json` prints."""
        return json_report(self._comparison, self._names)

    def apply(self, source: Source) -> rdflib.Graph:
        """A new graph: `source` with this diff made to it. It must hold every statement that the diff removes."""
        ontology = ontology_of(source)
        return to_graph(self._comparison.apply(ontology.statements()), ontology.prefixes)


def read(path: str | os.PathLike[str], *, base: str | None = None) -> rdflib.Graph:
    """Reads a file in any syntax that Ontotrail knows."""
    reading = read_exactly(load(Path(path)), str(path), base)
    return to_graph(reading.statements, reading.prefixes)


def serialize(source: Source, syntax: str, *, base: str | None = None) -> bytes:
    """A file or graph in a syntax, read back to be sure. Raises ConversionError if the syntax cannot carry it all."""
    return write(ontology_of(source, base), syntax_named(syntax)).whole()


def compare(old: Source, new: Source, *, base: str | None = None) -> Diff:
    """Compares two files or graphs."""
    return Diff(Comparison(ontology_of(old, base), ontology_of(new, base)))
