"""Files on disk: a path goes in, and its text or a plain error comes out. Read `files.py` first."""
