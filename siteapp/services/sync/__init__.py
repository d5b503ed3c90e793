"""Moving events and photos between logs, by address or by file."""
