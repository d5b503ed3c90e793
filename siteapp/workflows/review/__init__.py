"""What supervisors do: decisions, corrections and proof tests, as events."""
