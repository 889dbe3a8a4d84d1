"""SHACL: what shapes demand of data, and which edits make them demand more."""
