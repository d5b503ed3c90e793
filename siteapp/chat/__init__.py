"""Words in and out: a chat that answers from the sheets and the log, and can drive a run."""
