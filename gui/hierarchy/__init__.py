"""The Hierarchy graph."""
