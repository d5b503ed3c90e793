"""The app's vocabulary, and the readers of what people type. Nothing here stores anything."""
