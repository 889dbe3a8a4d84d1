"""Changes the statements in a document while the rest of it keeps its bytes."""
