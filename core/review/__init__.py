"""What changes mean: their kinds, renames, impact, and the history of each entity."""
