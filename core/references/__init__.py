"""Finds where a user's file names terms, so that each place can be shown or respelt."""
