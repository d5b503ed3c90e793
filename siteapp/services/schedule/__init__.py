"""Projects, and the engineer's schedule for each."""
