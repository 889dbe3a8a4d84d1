"""SWSQL: its syntax, questions on the model, questions as SQL, and inserts."""
