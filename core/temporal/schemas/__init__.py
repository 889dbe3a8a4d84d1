"""τOWL's documents and its four tools."""
