"""A schema and its instances: links, temporal annotations and τOWL's tools."""
