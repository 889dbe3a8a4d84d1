"""The verbs of version management: save, load, name, remove, find and verify."""
