"""The methods of `Repository`, by topic."""
