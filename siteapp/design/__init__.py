"""What an approval covers, and the design methods. Nothing here does input or output."""
