"""The vocabulary, and the one reader of what people type. Pure."""
