"""Records, tags and QR codes on paper."""
