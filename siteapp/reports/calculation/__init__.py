"""The design calculation of a fixing, as a PDF."""
