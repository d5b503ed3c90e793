"""Plans, steps, timers and as-built rules. Pure: `now` is an argument."""
