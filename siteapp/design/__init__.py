"""What an approval covers, and the design methods. Pure."""
