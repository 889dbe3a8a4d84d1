"""Terms, statements, the OWL axioms they stand for, and how they read."""
