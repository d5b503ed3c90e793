"""The installer's pages: picking work, the guided run, paper entries and the chat."""
