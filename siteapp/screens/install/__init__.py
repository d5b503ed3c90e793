"""The installer's screens: picking work, the guided run, curing and the chat."""
