"""Free text in a schedule: what it claims, and whether that bears on a fixing."""
