"""Changes an ontology by named steps, in a draft or in the working file."""
