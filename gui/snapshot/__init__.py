"""The Snapshot tree: a whole hierarchy as of one version."""
