"""From a description to a plan: kit, mortar, times, instructions and the calculation."""
