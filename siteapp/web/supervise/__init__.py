"""The supervisor's pages: import, dashboard, review and paperwork."""
