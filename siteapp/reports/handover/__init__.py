"""The handover pack of a project, as a PDF."""
