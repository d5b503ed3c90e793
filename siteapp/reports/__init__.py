"""Records, tags, QR codes, the register and the handover pack, as files."""
