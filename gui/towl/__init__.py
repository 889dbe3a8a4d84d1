"""The window's commands for τOWL: links, annotations and documents."""
