"""The journal, and the tables that lists and search read."""
