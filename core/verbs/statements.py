"""The verbs that turn a file into statements and statements into a document, for programs that work with graphs."""

from __future__ import annotations

from pathlib import Path

from ..model.ontology import Ontology
from ..syntax.archives import load
from ..syntax.read import read_exactly
from ..syntax.registry import Syntax
from ..syntax.write import write
from .states import OntologyState


def read_statements(path: Path, base: str | None = None) -> Ontology:
    """Reads what a file says, with the identifiers of its anonymous individuals and without its imports."""
    return read_exactly(load(path), str(path), base).ontology()


def write_statements(state: OntologyState, syntax: Syntax) -> bytes:
    """Writes a state in a syntax. Raises ConversionError if the syntax cannot carry it all."""
    return write(state.ontology, syntax).whole()
