"""τOWL: temporal schemas, the instances that follow them, their annotations and their documents."""
