"""What installers do: plans, guided runs, paper entries, photos and curing."""
