"""The repository file: its tables, the saved documents, and the statement index derived from them."""
