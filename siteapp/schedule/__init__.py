"""Schedule files, as offices save them, read into fields."""
