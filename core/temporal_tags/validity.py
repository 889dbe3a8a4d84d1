"""The values of `rdf:Validity`."""

ALWAYS_TRUE = "Always True"
LATEST = "Latest"
PAST = "Past"
DELETED = "Deleted"
VALIDITIES = (ALWAYS_TRUE, LATEST, PAST, DELETED)
