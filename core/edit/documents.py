"""Makes a document hold a draft, and brings such a change into a file that may have changed meanwhile."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import ConversionError, EditError, ReadError
from ..files import replace_file
from ..layout.respelling import respelled
from ..layout.rewriting import Rewritten, rewrite
from ..merge.documents import Texts, merged_document
from ..merge.showing import conflict_entry
from ..merge.three_way import Merge
from ..progress import Progress, silent
from ..syntax.read import read_quietly
from ..syntax.unpacking import load
from ..wording import listed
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


class FileChanges:
    """Files that change together with the repository. If anything fails, they are put back."""

    def __init__(self) -> None:
        self._written: list[tuple[Path, bytes, bytes]] = []

    def bring(
        self,
        path: Path,
        before: bytes,
        after: bytes,
        base: str | None,
        renames: Mapping[str, str],
        *,
        writes: bool = True,
    ) -> None:
        for _ in range(_TRIES):
            current = load(path)
            data = merged_into(path, Texts(before, current, after), base, renames)
            if not writes or data == current:
                return
            if load(path) == current:
                replace_file(path, data)
                self._written.append((path, current, data))
                return
        raise EditError(f"{path} keeps changing, so it was left alone; try again")

    @classmethod
    @contextmanager
    def together(cls) -> Iterator[FileChanges]:
        changes = cls()
        try:
            yield changes
        except BaseException:
            for path, old, new in reversed(changes._written):
                if load(path) == new:
                    replace_file(path, old)
            raise
