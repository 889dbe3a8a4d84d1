"""The verb that lets two plain files or folders be browsed as a history of two versions."""

from __future__ import annotations

from pathlib import Path

from ..history.details import Details
from ..history.save import save
from ..history.save_file import save_file
from ..history.working_file import name_of
from ..imports.resolver import resolve_imports
from ..model.names import one_line
from ..progress import Progress, part_of, silent
from ..store.records import MAIN
from ..syntax.archives import load
from ..syntax.parallel import read_both
from .project import note_origin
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
        head = source.graph(model).head
        assert head
        note_origin(source, head, path)


def save_folder_pair(source: Source, old: Path, new: Path, selection: str = "", progress: Progress = silent) -> None:
    """Does the same where either is a folder. `selection` chooses the files of one that has no settings."""
    for position, (path, label) in enumerate(zip((old, new), _labels_for(old, new), strict=True)):
        details = Details(message=str(path), label=label, author="", selection=selection, allows_broken=True)
        save_file(source.store, path, "folders", details, part_of(progress, position, 2, label))


def _labels_for(old: Path, new: Path) -> tuple[str, str]:
    """Returns the files' names, made into labels that differ from each other and from the branch's name."""
    old_label = one_line(name_of(old)).lstrip("@")
    new_label = one_line(name_of(new)).lstrip("@")
    if old_label == new_label or MAIN in (old_label, new_label):
        return f"{old_label} (old)", f"{new_label} (new)"
    return old_label, new_label
