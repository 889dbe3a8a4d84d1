"""Changing an ontology by τOWL's primitives, and carrying the change over to its instances."""
