"""A failing member comes in, and the smallest changes that make it pass go out. Read `search.py` first."""
