"""The Problems tab: what is wrong in a document, and where its imports were found."""
