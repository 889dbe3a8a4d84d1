"""Merges two sides' edits to one statement: to a text, a list, a nest of blank nodes or a network of them."""
