"""A member's loads come in, and its design forces in each combination go out. Read `factors.py` first."""
