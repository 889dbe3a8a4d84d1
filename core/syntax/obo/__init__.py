"""The OBO flat file format, mapped to OWL as the OWL API maps it."""
