"""The curing board, the search, an anchor's record, and the public page of its tag."""
