"""A review as text, JSON, Markdown, HTML, CSV or KGCL."""
