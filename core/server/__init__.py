"""A repository over HTTP: documents, Memento, diffs and SPARQL."""
