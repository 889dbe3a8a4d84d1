"""Says in words which files were added, removed or renamed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from ..diff.file_pairs import FileStatus, ModulePair
from ..diff.files import FileComparison
from ..diff.repeats import Repeat
from ..model.names import printable
from ..phrases import counted, listed
from .changes import Change

# From this many on, terms or files that go the same way are told in one line.
FEWEST_FOLDED = 4
_MOST_REPEATS_NAMED = 2


def file_lines(pairs: Sequence[ModulePair]) -> list[str]:
    """Returns a line for each file that was added, removed or renamed, but one for many that changed folder alike."""
    lines = []
    by_route = defaultdict(list)
    for pair in pairs:
        if pair.old is None or pair.new is None:
            lines.append(f"{pair.path} was {pair.status}")
        elif pair.old.file_name == pair.new.file_name:
            by_route[_route(pair.old.path, pair.new.path)].append(f"{pair.old.path} was moved to {pair.path}")
        else:
            lines.append(f"{pair.old.path} was renamed to {pair.path}")
    for route, moves in by_route.items():
        lines += moves if len(moves) < FEWEST_FOLDED else [f"{len(moves):,} files were moved {route}"]
    return list(map(printable, lines))


def repeat_line(repeat: Repeat) -> str:
    statements = counted(repeat.statements, "statement")
    return printable(f"{statements} gone from {repeat.left} but still in {repeat.still_in}")


def masked_line(change: Change, copies: Sequence[str]) -> str:
    """Tells a change that counts although the whole does not show it."""
    return printable(
        f"{change.impact.grade} in the sources, and hidden by the copy in {listed(copies)}: {change.summary}"
    )


def file_summary(files: FileComparison, relocated: int, repeats: Sequence[Repeat]) -> str:
    parts = []
    if relocated:
        parts.append(f"{counted(relocated, 'term')} relocated")
    counts = Counter(pair.status for pair in files.rearranged)
    parts += [f"{counted(counts[status], 'file')} {status}" for status in FileStatus if counts[status]]
    parts += map(repeat_line, repeats[:_MOST_REPEATS_NAMED])
    if more := sum(repeat.statements for repeat in repeats[_MOST_REPEATS_NAMED:]):
        parts.append(f"{more:,} more gone from one file but still in another")
    return ", ".join(parts)


def _route(old: str, new: str) -> str:
    """Names the two folders in which the paths differ, so that the files of their subfolders go the same way."""
    source, target = PurePosixPath(old), PurePosixPath(new)
    while source.name and source.name == target.name:
        source, target = source.parent, target.parent
    return f"from {_folder_name(source)} to {_folder_name(target)}"


def _folder_name(path: PurePosixPath) -> str:
    return f"{path}/" if path.name else "the top folder"
