"""τOWL's XML documents and its four tools."""
