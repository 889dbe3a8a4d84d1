"""Writes the merged document in the layout of ours."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..errors import ConversionError, ReadError
from ..layout.rewrite import Rewritten, mismatch, rewrite
from ..model.names import one_line
from ..processes import NO_CONSOLE
from ..progress import Progress, silent
from ..syntax.archives import repacked, unpack
from ..syntax.charsets import editable_form
from ..syntax.read import read_quietly
from ..syntax.registry import Syntax
from .three_way import Merge

_MARK = "OPEN CONFLICT"


class Texts(NamedTuple):
    base: bytes
    ours: bytes
    theirs: bytes


def merged_lines(texts: Texts, *options: str) -> tuple[bytes, bool] | None:
    """What git's line merge gives and whether it is clean, or None without git or for what is not text."""
    git = shutil.which("git")
    if git is None:
        return None
    with TemporaryDirectory(prefix="ontotrail-") as folder:
        for name, data in texts._asdict().items():
            Path(folder, name).write_bytes(data)
        command = [git, "merge-file", "--stdout", *options, "ours", "base", "theirs"]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False, creationflags=NO_CONSOLE)
    return (done.stdout, done.returncode == 0) if 0 <= done.returncode < 128 else None


def _repeats_lines(merged: bytes, texts: Texts) -> bool:
    """Whether something that both sides added, in different places, came in twice."""
    base, ours, theirs = (Counter(data.splitlines()) for data in texts)
    counts = Counter(merged.splitlines())
    return any(counts[line] > max(ours[line], theirs[line]) for line in (ours.keys() & theirs.keys()) - base.keys())


def merged_document(
    merge: Merge, texts: Texts, wanted: set[str], base: str | None = None, progress: Progress = silent
) -> Rewritten:
    """Starts from a line merge, which brings their comments and spelling along, and mends what that gets wrong."""
    imported = merge.ours.ontology.imported
    progress("Merging the text", None)
    may_repeat = bool(merge.ours.added & merge.theirs.added)
    # Where both sides put new blocks in one place, keeping both hunks whole is right. It is never mended.
    for options, may_mend in ((("--union", "--diff3"), False), (("--ours",), True)):
        data, _ = merged_lines(texts, *options) or (texts.ours, False)
        if data == texts.ours or (may_repeat and _repeats_lines(data, texts)):
            continue
        with suppress(ReadError, ConversionError):
            if not may_mend:
                if not any(mismatch(read_quietly(data, "", base), wanted)):
                    return Rewritten(data, True)
            elif (mended := rewrite(data, wanted, base, imported, progress)).keeps_layout:
                return mended
    return rewrite(texts.ours, wanted, base, imported, progress)


def with_open_conflicts(data: bytes, syntax: Syntax, lines: Sequence[str], base: str | None) -> bytes:
    """Lists what is open in comments at the end, where the syntax has comments."""
    template = syntax.spec.comment
    if not lines or template is None:
        return data
    form = editable_form(unpack(data))
    end = b"\r\n" if b"\r\n" in form.text[:10_000] else b"\n"
    comments = []
    for line in lines:
        # An XML comment cannot hold two hyphens in a row.
        text = re.sub("-(?=-)", "- ", f"{_MARK}, ours kept for now: {one_line(line)}")
        comments.append(template.format(text).encode(form.encoding, "replace"))
    noted = repacked(form.restored(end.join([form.text, *comments, b""])), data)
    read_quietly(noted, "the merged document", base)
    return noted
