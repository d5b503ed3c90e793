"""The design check."""
