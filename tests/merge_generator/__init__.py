"""Plays two editors on an ontology, and judges the merge of their files by what each of them meant.

Nothing here uses the code of the merge or of the diff. See "How well it works" in docs/merging.md.
"""
