"""From the text of a message to what it says. Nothing here opens the log."""
