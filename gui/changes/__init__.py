"""The Changes table."""
