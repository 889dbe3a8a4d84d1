"""Bulk edits: one edit that was made to many terms, with the terms that it left out."""
