"""The supervisor's screens: import, dashboard, review, proof tests and paperwork."""
