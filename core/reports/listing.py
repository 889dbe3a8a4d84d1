"""A comparison as its labelled statements, entity by entity, without pairing or grading them."""

from collections.abc import Iterator

from ..diff.lookalikes import Lookalikes, reading_of
from ..diff.structural import Comparison
from ..model.names import Names, printable
from ..model.renderer import Line, Renderer
from ..model.statement_parts import shareable_part
from ..model.types import Iri, StatementText
from ..phrases import counted
from ..review.file_notes import file_lines

# Grading more changed statements than this takes far longer than finding them.
MOST_GRADED = 100_000


def listing(comparison: Comparison, names: Names) -> Iterator[str]:
    """Yields a headline, and then the text for one entity at a time."""
    groups = comparison.groups
    statements = f"{counted(len(comparison.added), 'statement')} added and {len(comparison.removed):,} removed"
    yield f"{statements}, about {counted(len(groups), 'entity', 'entities')}.\n"
    for file in comparison.unreadable:
        yield f"unreadable: {printable(str(file))}\n"
    if files := comparison.files:
        for line in file_lines(files.rearranged):
            yield f"{line}\n"
        if files.is_between_files and (relocated := len(files.left.keys() & files.entered.keys())):
            yield f"{counted(relocated, 'statement')} only went to another file.\n"

    old_side = _SideWriter(Renderer(names, comparison.old.kinds))
    new_side = _SideWriter(Renderer(names, comparison.new.kinds))
    lookalikes = Lookalikes(comparison, names)
    for entity in sorted(groups):
        removed, added = groups[entity]
        heading = names(entity)
        prefixed = names.prefixed(entity)
        if prefixed not in ("", heading):
            heading = f"{heading}  {prefixed}"
        before, after = old_side.lines(entity, removed), new_side.lines(entity, added)
        if before and after and not set(map(reading_of, before)).isdisjoint(map(reading_of, after)):
            before = [_indented(lookalikes.line(statement, entity, is_old=True)) for statement in sorted(removed)]
            after = [_indented(lookalikes.line(statement, entity, is_old=False)) for statement in sorted(added)]
        lines = [f"  - {line}\n" for line in before] + [f"  + {line}\n" for line in after]
        yield f"\n{heading}\n{''.join(lines)}"


def _indented(line: Line) -> str:
    return str(line).replace("\n", "\n      ")


class _SideWriter:
    """Renders the statements of one side. Many entities have the same parent, subset or kind, so lines are reused."""

    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self._known: dict[str | None, str] = {}

    def lines(self, entity: Iri, statements: list[StatementText]) -> list[str]:
        lines = []
        for statement in sorted(statements):
            part = shareable_part(statement, entity)
            line = self._known.get(part)
            if line is None:
                line = _indented(self._renderer.line(statement, entity))
                if part is not None:
                    self._known[part] = line
            lines.append(line)
        return lines
