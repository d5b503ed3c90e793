"""From the bytes of a CSV or XLSX file to its cells. No cell has a meaning yet."""
