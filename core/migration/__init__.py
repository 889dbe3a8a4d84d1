"""Follows replacements through releases, and carries them out in the files of those who use an ontology."""
