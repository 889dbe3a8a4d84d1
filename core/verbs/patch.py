"""The verbs that apply an RDF Patch outside a repository. `commit.py` saves one as a version."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ..diff.patches import apply_patch, read_patch
from ..imports.resolver import borrowed_statements, resolve_imports
from ..layout.rewrite import AFRESH, rewrite
from ..model.types import StatementText
from ..progress import Progress, silent
from ..syntax.archives import load
from ..syntax.read import read
from .states import OntologyState


class Patched(NamedTuple):
    """A patched document, and what the user must be told about its layout, if anything."""

    data: bytes
    layout_note: str


def patch_file(file: Path, patch: Path, base: str | None = None, progress: Progress = silent) -> Patched:
    """Returns a file's document with a patch made to it, in the file's own layout. The file is left as it is."""
    data = load(file)
    changes = read_patch(load(patch), str(patch))
    reading = read(data, str(file), base, progress)
    imported = borrowed_statements(resolve_imports(reading, file))
    wanted = apply_patch(changes, reading.ontology(imported))
    rewritten = rewrite(data, wanted, base, imported, progress)
    if rewritten.keeps_layout:
        return Patched(rewritten.data, "")
    return Patched(rewritten.data, AFRESH)


def patch_statements(state: OntologyState, patch: bytes) -> set[StatementText]:
    """Returns the statements of a state with a patch made to them."""
    return apply_patch(read_patch(patch, "the patch"), state.ontology)
