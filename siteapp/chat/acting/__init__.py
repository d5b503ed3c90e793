"""What the chat does: starting and driving a run, and taking notes."""
