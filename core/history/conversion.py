"""A document as the user wants it: as it was saved, in another syntax, or with its anonymous individuals identified."""

from collections.abc import Sequence
from typing import NamedTuple

from ..imports.resolver import Import, borrowed_statements
from ..imports.stored import stored_imports
from ..phrases import counted
from ..progress import Progress, silent
from ..store.records import Version
from ..store.store import Store
from ..syntax.enrichment import enriched
from ..syntax.read import read_exactly
from ..syntax.reading import Reading
from ..syntax.registry import Syntax
from ..syntax.write import write


class Form(NamedTuple):
    # None keeps the document's own.
    syntax: Syntax | None = None
    is_enriched: bool = False
    # Whether to go on without what the syntax cannot carry.
    may_lose: bool = False


class Converted(NamedTuple):
    data: bytes
    # What was added or left out, as sentences.
    notes: list[str]


def convert(
    data: bytes, reading: Reading, imports: Sequence[Import], form: Form, progress: Progress = silent
) -> Converted:
    statements = enriched(reading.statements) if form.is_enriched else reading.statements
    if form.syntax is None and statements == reading.statements:
        return Converted(data, [])
    # The imports say which properties are of which kind.
    ontology = Reading(reading.syntax, statements, reading.prefixes).ontology(borrowed_statements(imports))
    written = write(ontology, form.syntax or reading.syntax, progress)
    notes = [written.additions(), *(f"left out: {line}" for line in written.lost)]
    if written.lost:
        notes.insert(0, f"{written.syntax.title_text} cannot carry {counted(len(written.lost), 'statement')}")
    return Converted(written.data if form.may_lose else written.whole(), list(filter(None, notes)))


def version_as(store: Store, version: Version, form: Form, progress: Progress = silent) -> Converted:
    data = store.document(version)
    if form.syntax is None and not form.is_enriched:
        return Converted(data, [])
    progress("Reading", None)
    reading = read_exactly(data, version.file_name, version.base)
    return convert(data, reading, stored_imports(store, version), form, progress)
