"""A diff as text and as JSON."""

from collections.abc import Iterator
from typing import Any

from ..model import facts as f
from ..model.names import Names
from ..model.rendering import Renderer
from ..model.terms import iri_value
from ..wording import counted
from .pairing import Edit
from .structural import Comparison


def _kind(edit: Edit) -> str:
    if edit.old and edit.new:
        return (
            "moved" if any(fact[0] in f.Hierarchy.__members__.values() for fact in f.facts(edit.text)) else "modified"
        )
    return "added" if edit.new else "removed"


def text_report(comparison: Comparison, names: Names) -> Iterator[str]:
    if not comparison:
        yield "No statement changed."
        return
    before, after = Renderer(names, comparison.old.kinds), Renderer(names, comparison.new.kinds)
    yield (
        f"{counted(len(comparison.added), 'statement')} added and {len(comparison.removed):,} removed, "
        f"in {counted(len(comparison.groups), 'entity', 'entities')}"
    )
    for entity in comparison.entities(names):
        lines = [
            f"\n{names(entity)}  {names.prefixed(entity)}  ({comparison.kind(entity)}, {comparison.status(entity)})"
        ]
        for old, new in comparison.edits(entity):
            if old:
                lines.append(f"  - {before.line(old, entity)}".replace("\n", "\n      "))
            if new:
                lines.append(f"  + {after.line(new, entity)}".replace("\n", "\n      "))
        yield "\n".join(lines)


def json_report(comparison: Comparison, names: Names) -> dict[str, Any]:
    before, after = Renderer(names, comparison.old.kinds), Renderer(names, comparison.new.kinds)
    logical_removed, logical_added = comparison.logical_counts
    return {
        "summary": {
            "added": len(comparison.added),
            "removed": len(comparison.removed),
            "logical_added": logical_added,
            "logical_removed": logical_removed,
        },
        "entities": [
            {
                "iri": iri_value(entity),
                "label": names.label(entity),
                "type": comparison.kind(entity),
                "status": comparison.status(entity),
                "changes": [
                    {
                        "kind": _kind(edit),
                        "old": edit.old and str(before.line(edit.old, entity)),
                        "new": edit.new and str(after.line(edit.new, entity)),
                    }
                    for edit in comparison.edits(entity)
                ],
            }
            for entity in comparison.entities(names)
        ],
    }
