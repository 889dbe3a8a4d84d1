"""Finds the ontologies that an ontology imports, without the network unless asked."""
