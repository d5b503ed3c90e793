"""What the installer is shown next, and which answers it offers."""
