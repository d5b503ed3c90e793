"""What all our PDFs are made with: paper, type, flowing text and tables."""
