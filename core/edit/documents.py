"""Makes a document hold a draft, and brings such a change into a file that may have changed meanwhile."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ..errors import ConversionError, EditError, ReadError
from ..history.transaction import Transaction
from ..layout.iri_renames import respelled
from ..layout.rewrite import Rewritten, rewrite
from ..merge.documents import Texts, merged_document
from ..merge.overview import conflict_entry
from ..merge.three_way import Merge
from ..phrases import listed
from ..progress import Progress, silent
from ..syntax.archives import load
from ..syntax.read import read_quietly
from .draft import Draft

_TRIES = 3


def holding(data: bytes, draft: Draft, base: str | None, progress: Progress = silent) -> Rewritten:
    if draft.renames:
        with suppress(ReadError, ConversionError):
            start = respelled(data, draft.renames, draft.prefixes)
            if (found := rewrite(start, draft.statements(), base, draft.imported, progress)).keeps_layout:
                return found
    return rewrite(data, draft.statements(), base, draft.imported, progress)


def merged_into(path: Path, texts: Texts, base: str | None, renames: Mapping[str, str]) -> bytes:
    """Ours is the file as it is, and theirs the change."""
    if texts.ours in (texts.base, texts.theirs):
        return texts.theirs
    before, now, after = (read_quietly(data, str(path), base).ontology() for data in texts)
    merge = Merge(before, now, after, dict.fromkeys(renames.items(), True))
    if merge.conflicts:
        clashes = listed([str(conflict_entry(merge, conflict)) for conflict in merge.conflicts], 3)
        raise EditError(f"{path} has other changes that clash with this one, so nothing was changed: {clashes}")
    return merged_document(merge, texts, merge.result({}), base).data


def bring_into_file(
    current: Transaction, path: Path, before: bytes, after: bytes, base: str | None, renames: Mapping[str, str]
) -> None:
    """Makes the change from `before` to `after` in a file, keeping whatever else has changed there."""
    for _ in range(_TRIES):
        held = load(path)
        data = merged_into(path, Texts(before, held, after), base, renames)
        if data == held:
            return
        if load(path) == held:
            current.write_file(path, data)
            return
    raise EditError(f"{path} keeps changing, so it was left alone; try again")
