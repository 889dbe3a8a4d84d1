"""Writes a draft into the document that it was read from."""

from __future__ import annotations

import logging

from ..errors import ConversionError, ReadError
from ..layout.iri_renames import respelled
from ..layout.rewrite import Rewritten, rewrite
from ..progress import Progress, silent
from .draft import Draft

_log = logging.getLogger(__name__)


def rewrite_to_draft(data: bytes, draft: Draft, base: str | None, progress: Progress = silent) -> Rewritten:
    """Returns the document changed as little as it can be to hold the draft's statements."""
    if draft.renames:
        # Respelling names where they stand keeps more of the layout than replacing whole statements does.
        try:
            start = respelled(data, draft.renames, draft.prefixes)
            rewritten = rewrite(start, draft.statements(), base, draft.imported, progress)
        except (ReadError, ConversionError) as error:
            _log.info("could not rename in place, so whole statements are replaced: %s", error)
        else:
            if rewritten.keeps_layout:
                return rewritten
    return rewrite(data, draft.statements(), base, draft.imported, progress)
