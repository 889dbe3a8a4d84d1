"""The Versions panel, and the dialogs that save, load and describe versions."""
