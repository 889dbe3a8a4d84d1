"""What a review may need to know besides its two sides. Each is fetched only when a question calls for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..imports.shapes import ImportedShapes
from ..model.ontology import Ontology
from ..model.types import StatementText
from .changes import Answers


@dataclass(frozen=True)
class Surroundings:
    answers: Answers = field(default_factory=dict)
    # The versions that lie between the two sides, oldest first.
    between: Callable[[], Sequence[Ontology]] = tuple
    # The IRIs of the imports that were at hand on the old side, and are asked for in vain on the new.
    lost_imports: Callable[[], Sequence[str]] = tuple
    # What the new side's imports say to use in place of their retired terms.
    pointers: Callable[[], Sequence[StatementText]] = tuple
    # The imports that hold shapes, on the old side and on the new.
    imported_shapes: Callable[[], tuple[ImportedShapes, ImportedShapes]] = lambda: ({}, {})
