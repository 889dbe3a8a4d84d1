"""The table of functions that merge two edits inside one statement."""

from __future__ import annotations

from collections.abc import Callable

from .conflicts import Combined, Rivals
from .sides import Edits

# Each returns None for statements that are not of its sort. The first that returns anything else decides.
STATEMENT_MERGERS: tuple[Callable[[Rivals, Edits], Combined | None], ...] = ()
