"""The names that an OWL-S(T) document uses."""

from ..model.vocabulary import Namespace

TIME = "http://www.dcc.uchile.cl/db/time"
# The paper gives the terms of the versioning profile no namespace, so they are written in this and read in any.
VERSIONING = Namespace("urn:ontotrail:versioning:")
# The end of an interval that has not ended.
NOW = "Now"
