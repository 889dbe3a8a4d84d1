"""Dates, locks, history documents, graph stores and the server."""
