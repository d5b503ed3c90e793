"""Plans, checks, records and questions in words, so that every front says the same."""
