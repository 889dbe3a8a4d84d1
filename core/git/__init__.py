"""Works with the user's own git: reads its history, serves as its drivers, and shares through its remotes."""
