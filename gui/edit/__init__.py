"""Changing entities from the window."""
