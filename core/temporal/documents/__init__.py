"""A whole history as one document, or in a graph store."""
