"""Finding an anchor, reading its record, and printing it."""
