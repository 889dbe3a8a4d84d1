"""Ontotrail's window. Nothing here is public API."""
