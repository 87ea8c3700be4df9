"""Messages go in, and text in the reader's language comes out. Read `messages.py` first."""
