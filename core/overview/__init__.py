"""A comparison at a glance: what matters first, where the changes lie, and the bulk edits."""
