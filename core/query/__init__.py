"""Questions to a version or a whole history: in SPARQL, or in a language that plugs in through a hook."""
