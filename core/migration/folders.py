"""Migrates the modules of a folder together, so that a term is replaced in all of them or in none."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..model.types import Iri
from ..progress import Progress
from ..references.document import Document
from ..store.folder import Folder, Role


def documents_of(folder: Folder, top: Path, base: str | None, progress: Progress) -> dict[str, Document]:
    return {path: Document(folder.data(path), str(top / path), base, progress) for path in folder.paths(Role.MODULE)}


def respelt_together(
    documents: Mapping[str, Document], replacements: Mapping[Iri, Iri]
) -> tuple[dict[str, bytes], set[Iri]]:
    """Returns each document's new bytes, and the terms that stay since some document cannot take their new names."""
    refused: set[Iri] = set()
    while True:
        results = {}
        for name, document in documents.items():
            terms = document.terms.intersection(replacements) - refused
            results[name] = document.respelt({term: replacements[term] for term in terms})
        more: set[Iri] = set().union(*(result.refused for result in results.values()))
        refused |= more
        if not more or len(documents) == 1:
            return {name: result.data for name, result in results.items()}, refused
