"""The pages and widgets that the other screens are built from."""
