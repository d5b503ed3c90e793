"""What a sheet shows beyond its headers: what its cells hold, and what its titles say."""
