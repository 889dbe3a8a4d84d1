"""A comparison as its labelled statements, entity by entity, without pairing or grading them."""

from collections.abc import Iterator

from ..diff.structural import Comparison
from ..model.names import Names
from ..model.rendering import Renderer
from ..wording import counted

# Grading more changed statements than this takes far longer than finding them.
MOST_GRADED = 100_000


def listing(comparison: Comparison, names: Names) -> Iterator[str]:
    groups, sides = comparison.groups, (("-", comparison.old), ("+", comparison.new))
    renderers = [(f"  {sign} ", Renderer(names, side.kinds).line) for sign, side in sides]
    statements = f"{counted(len(comparison.added), 'statement')} added and {len(comparison.removed):,} removed"
    yield f"{statements}, about {counted(len(groups), 'entity', 'entities')}.\n"
    for entity in sorted(groups):
        name, prefixed = names(entity), names.prefixed(entity)
        lines = [f"\n{name}  {prefixed}" if prefixed not in ("", name) else f"\n{name}"]
        for (start, line), texts in zip(renderers, groups[entity], strict=True):
            lines += [f"{start}{line(text, entity)}".replace("\n", "\n      ") for text in sorted(texts)]
        yield "\n".join(lines) + "\n"
