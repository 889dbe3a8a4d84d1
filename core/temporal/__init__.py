"""Statements with the intervals in which they hold."""
