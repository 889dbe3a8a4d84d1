"""The semantics switch, consistency checks, and explanations."""
