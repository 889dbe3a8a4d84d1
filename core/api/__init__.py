"""The classes and functions that `ontotrail.core` exports, over the same verbs as the other fronts."""
