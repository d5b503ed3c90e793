"""Plans, runs, the judge, records, schedules and reviews. All is pure: `now` is an argument."""
