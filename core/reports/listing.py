"""A comparison as its labelled statements, entity by entity, without pairing or grading them."""

from collections.abc import Callable, Iterator

from ..diff.structural import Comparison
from ..model.names import Names
from ..model.renderer import Renderer
from ..phrases import counted

# Grading more changed statements than this takes far longer than finding them.
MOST_GRADED = 100_000


def _renderer(sign: str, renderer: Renderer) -> Callable[[str, str], str]:
    # Many entities have the same parent, subset or kind.
    known: dict[str, str] = {}

    def line(text: str, entity: str) -> str:
        said = text.removeprefix(entity)
        is_shared = said[-1] != "}" and entity not in said
        if not is_shared or (found := known.get(said)) is None:
            found = f"  {sign} {renderer.line(text, entity)}".replace("\n", "\n      ")
            if is_shared:
                known[said] = found
        return found

    return line


def listing(comparison: Comparison, names: Names) -> Iterator[str]:
    groups, sides = comparison.groups, (("-", comparison.old), ("+", comparison.new))
    renderers = [_renderer(sign, Renderer(names, side.kinds)) for sign, side in sides]
    statements = f"{counted(len(comparison.added), 'statement')} added and {len(comparison.removed):,} removed"
    yield f"{statements}, about {counted(len(groups), 'entity', 'entities')}.\n"
    for entity in sorted(groups):
        name, prefixed = names(entity), names.prefixed(entity)
        lines = [f"\n{name}  {prefixed}" if prefixed not in ("", name) else f"\n{name}"]
        for line, texts in zip(renderers, groups[entity], strict=True):
            lines += [line(text, entity) for text in sorted(texts)]
        yield "\n".join(lines) + "\n"
