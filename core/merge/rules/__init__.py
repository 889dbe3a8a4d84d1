"""What OWL, SHACL, SKOS and OBO do not allow to be said of one subject."""
