"""Writes and reads a history document in any of the forms that `hooks.HISTORY_FORMS` names."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ...errors import ConversionError, OntotrailError, ReadError
from ...hooks import HISTORY_FORMS, HistoryFormHook, load_hook
from ...model.accessors import graph_of, is_network
from ...model.ontology import StatementSet
from ...model.types import StatementText
from ...progress import Progress, silent
from ...syntax.archives import load, unpack
from ...syntax.charsets import decode
from ...syntax.registry import Syntax
from ...syntax.write import write
from .chronicle import Chronicle

_LONGEST_QUOTE = 300


def form_named(name: str) -> HistoryFormHook:
    if name not in list(HISTORY_FORMS):
        raise OntotrailError(f"there is no form {name!r}; choose from {', '.join(HISTORY_FORMS)}")
    return HISTORY_FORMS[name]


def write_chronicle(chronicle: Chronicle, form: HistoryFormHook, progress: Progress = silent) -> bytes:
    """Writes a history document, and reads every version back from it before it counts."""
    progress("Writing", None)
    data: bytes = load_hook(form.writer)(chronicle)
    read_back = parse_chronicle(data, chronicle.name, form)
    positions = {entry.origin or entry.number: position for position, entry in enumerate(read_back.entries)}
    for position, entry in enumerate(chronicle.entries):
        progress("Reading it back", position / len(chronicle.entries))
        found = read_back.statements_at(positions[entry.origin or entry.number])
        if differing := found ^ chronicle.statements_at(position):
            example = min(differing)[:_LONGEST_QUOTE]
            raise ConversionError(f"{form.title} cannot carry version {entry.number}, because of {example}")
    return data


def parse_chronicle(data: bytes, name: str, form: HistoryFormHook) -> Chronicle:
    chronicle: Chronicle = load_hook(form.reader)(data, name)
    return chronicle


def read_chronicle(path: Path) -> Chronicle:
    """Reads a history document, whose content decides its form. Errors name the file."""
    data = load(path)
    try:
        if not data.strip():
            raise ReadError("the file is empty")
        chronicle = parse_chronicle(data, path.stem, _recognise(data))
    except ReadError as error:
        raise error.in_file(str(path)) from None

    def statements_at(position: int) -> set[StatementText]:
        try:
            return chronicle.statements_at(position)
        except ReadError as error:
            raise error.in_file(f"{path}, version {chronicle.entries[position].number}") from None

    return replace(chronicle, statements_at=statements_at)


def _recognise(data: bytes) -> HistoryFormHook:
    text = decode(unpack(data), [])
    for form in HISTORY_FORMS.values():
        if form.recogniser is None or load_hook(form.recogniser)(text):
            return form
    raise ReadError("it is no history document")


def document_at(chronicle: Chronicle, position: int, syntax: Syntax | None = None) -> tuple[bytes, Syntax]:
    """Writes one version as an ordinary document: by default Turtle, or TriG if it may have named graphs."""
    statements = chronicle.statements_at(position)
    if syntax is None:
        may_have_graphs = any(graph_of(statement) or is_network(statement) for statement in statements)
        syntax = Syntax.TRIG if may_have_graphs else Syntax.TURTLE
    return write(StatementSet(statements, chronicle.prefixes), syntax).whole(), syntax
