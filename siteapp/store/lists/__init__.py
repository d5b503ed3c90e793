"""The tables behind lists and search. They are a cache of the judge's results."""
