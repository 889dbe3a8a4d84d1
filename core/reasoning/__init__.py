"""What follows from an ontology: closures, the semantic diff, consistency and explanations."""
