"""What supervisors do: decisions, proof tests, the dashboard and the handover."""
