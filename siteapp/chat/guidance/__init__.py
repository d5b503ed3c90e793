"""Short entries on trouble, health and how to do things, and finding the one that fits."""
