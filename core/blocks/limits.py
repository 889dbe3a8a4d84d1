"""Where reading by blocks stops paying. No answer depends on these."""

# A smaller document is read whole.
SMALLEST_BYTES = 1 << 14
# The same for two files that are compared, since reading them whole also shows all their warnings.
SMALLEST_PAIR_BYTES = 1 << 20
# The same for a file beside its saved revision, which first has to be unpacked and gone over.
SMALLEST_SAVED_BYTES = 1 << 18
# The excerpts are read about four times, so past this share of a document the whole is quicker.
LARGEST_SHARE = 0.2
# The start of a block is known about this often. Those between are found on demand.
ANCHOR_BYTES = 1 << 13
# In a very large document they are further apart, since each costs a few calls.
MOST_ANCHORS = 4000
# A larger XML document is split by counting its tags. A smaller one is quickly parsed, which also finds any error.
COUNTED_BYTES = 1 << 22
# A run of revisions keeps the last few of each file, up to this much text.
KEPT_BYTES = 1 << 26
