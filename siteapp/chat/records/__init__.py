"""Answers from the log: finding the anchors that a message names, and what to say of them."""
