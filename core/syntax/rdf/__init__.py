"""The RDF syntaxes: RDF/XML, Turtle, TriG, N-Triples, N-Quads and JSON-LD."""
