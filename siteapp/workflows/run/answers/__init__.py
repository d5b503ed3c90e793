"""From the installer's answer at a step to the event that states its facts."""
