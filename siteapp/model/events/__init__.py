"""The journal's events: their envelope, their typed bodies, and how older formats are read."""
