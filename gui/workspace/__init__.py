"""An open repository: its state, and the panels that follow it."""
