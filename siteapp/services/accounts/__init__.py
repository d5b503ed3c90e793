"""Who may use the server, their sessions, and the files that wait for them."""
