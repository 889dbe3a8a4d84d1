"""Documents: telling their syntax, reading them into statements, and writing statements out."""
