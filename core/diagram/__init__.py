"""Lays out the changed part of a hierarchy as boxes and curves, for any front to paint."""
