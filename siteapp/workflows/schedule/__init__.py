"""What the engineer demands: the schedule's lines and each project's settings."""
