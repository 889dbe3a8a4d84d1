"""The verb that sums a comparison up: what matters first, where the changes lie, and the bulk edits."""

from ..overview.areas import files_of_place, name_of_place
from ..overview.overview import Overview, Summary, needs_overview, summarize
from ..review.bulk.exceptions import exceptions_to

__all__ = ["Overview", "Summary", "exceptions_to", "files_of_place", "name_of_place", "needs_overview", "summarize"]
