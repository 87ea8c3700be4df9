"""A structure and its members come in, and each member's gravity load goes out. Read `takedown.py` first."""
