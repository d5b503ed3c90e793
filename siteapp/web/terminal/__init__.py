"""The terminal app, served to a browser at /terminal."""
