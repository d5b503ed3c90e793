"""What is shown of a judged anchor: its whole record, and its summary for lists."""
