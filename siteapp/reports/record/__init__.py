"""The installation record of an anchor, as a PDF."""
