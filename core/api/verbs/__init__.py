"""The methods of `Repository`, a file for each subject."""
