"""Merges the text of documents: lines, spelling, comments and conflict markers."""
