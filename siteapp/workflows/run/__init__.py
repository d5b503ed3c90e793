"""The guided run: its state from the events, its next step, and what an answer does."""
