"""Services, their ratings, and the language SWSQL."""
