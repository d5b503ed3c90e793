"""The judge: from facts, demands and decisions to each anchor's standing."""
