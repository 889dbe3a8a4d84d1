"""The verbs that tell whom a change touches: a user's file, or through its imports the ontology's own terms."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from ..errors import NotFoundError
from ..history.working_file import name_of
from ..model.names import one_line
from ..modules.disk import load_content
from ..progress import Progress, silent
from ..references.document import Document
from ..references.files import open_user_file
from ..references.read_usage import add_document, add_table
from ..references.table import Table
from ..references.usage import Usage
from ..review.import_effects import ImportEffects
from ..review.review import Review
from ..review.used_terms import used_terms
from ..store.folder import Folder, Role

__all__ = ["ImportEffects", "Usage", "read_usage", "require_recognised"]


def read_usage(path: Path, prefixes: Mapping[str, str] | None = None, progress: Progress = silent) -> Usage:
    """Reads which terms an ontology, a folder, RDF data, a list or a table uses, to filter comparisons by."""
    usage = Usage(one_line(name_of(path).encode(errors="replace").decode()), prefixes=prefixes or {})
    if path.is_dir():
        folder = load_content(path)
        assert isinstance(folder, Folder)
        for module in folder.paths(Role.MODULE):
            add_document(usage, Document(folder.data(module), str(path / module), progress=progress), module)
    elif isinstance(file := open_user_file(path, progress=progress), Table):
        add_table(usage, file, progress)
    else:
        add_document(usage, file, path.name)
    return usage


def require_recognised(review: Review, usage: Usage) -> None:
    """Raises an error if the file names no term of either side, since "no changes" would then mislead."""
    used = used_terms(review, usage)
    if not used.uses:
        advice = "A list or table must give whole IRIs or ids such as HP:0000118, in cells of their own"
        raise NotFoundError(f"{used.summary()} {advice}")
