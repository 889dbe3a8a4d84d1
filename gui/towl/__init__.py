"""The window's commands for τOWL: scripts, links, annotations and documents."""
