"""What users do, one function per act. Nothing else writes."""
