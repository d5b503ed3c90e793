"""Answers from the makers' sheets and from the log. Nothing here writes."""
