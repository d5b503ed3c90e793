"""The Textual app: reads input, calls a service, shows the result."""
