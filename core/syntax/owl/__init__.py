"""The syntaxes that spell OWL axioms directly: Functional, OWL/XML and Manchester."""
