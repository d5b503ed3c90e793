"""What the log is kept in: the connection to SQLite or PostgreSQL, its format, and its file."""
