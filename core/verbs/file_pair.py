"""The verb that lets two plain files be browsed as a history of two versions."""

from __future__ import annotations

from pathlib import Path

from ..history.details import Details
from ..history.save import save
from ..imports.resolver import resolve_imports
from ..model.names import one_line
from ..progress import Progress, silent
from ..store.records import MAIN
from ..syntax.archives import load
from ..syntax.parallel import read_both
from .source import Source


def save_file_pair(source: Source, old: Path, new: Path, progress: Progress = silent) -> None:
    """Saves two files as the two versions of a new model, labelled with their names."""
    both = read_both(old, new, None, progress)
    old_label, new_label = _labels_for(old, new)
    model = source.store.catalogue.create_model("files")
    for path, reading, label in ((old, both.old, old_label), (new, both.new, new_label)):
        progress("Indexing", None)
        details = Details(message=str(path), label=label, author="")
        save(source.store, model, load(path), path.name, reading, details, imports=resolve_imports(reading, path))


def _labels_for(old: Path, new: Path) -> tuple[str, str]:
    """Returns the files' names, made into labels that differ from each other and from the branch's name."""
    old_label = one_line(old.name).lstrip("@")
    new_label = one_line(new.name).lstrip("@")
    if old_label == new_label or MAIN in (old_label, new_label):
        return f"{old_label} (old)", f"{new_label} (new)"
    return old_label, new_label
