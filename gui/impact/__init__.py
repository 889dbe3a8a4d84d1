"""What a comparison does to a file of the user, and migrating that file."""
