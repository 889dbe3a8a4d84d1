"""The Overview tab: what matters first, the bulk edits, and a map of where the changes lie."""
