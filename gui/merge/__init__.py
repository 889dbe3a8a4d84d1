"""Branches, the merge view, and working with git."""
