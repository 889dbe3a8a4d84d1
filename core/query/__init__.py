"""Questions to a version or a whole history, in SPARQL or the rule language of OWL-S(T)."""
