"""The old home of a name that is moving."""

from ..review.stored import review_of

__all__ = ["review_of"]

Reverted = tuple
