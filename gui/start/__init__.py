"""The start page, and the ways to open or make a repository."""
