"""Mortars beyond those that ship with the app: pack cards, and product files in the journal."""
