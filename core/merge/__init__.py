"""Three-way merging of statements, and of the documents that hold them."""
