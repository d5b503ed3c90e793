"""Product files, read into typed and cited values."""
