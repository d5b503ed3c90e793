"""Signing in, and the people and devices that may use the server."""
