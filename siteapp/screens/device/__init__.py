"""This device's settings and its sync."""
