"""One function for each thing that a user does. The window, the command line, the API and the server call these."""
