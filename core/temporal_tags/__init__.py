"""Temporal-tagged OWL, after Bedi and Marwaha: a whole history as one document."""
