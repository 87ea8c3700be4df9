"""A `Structure` comes in; its piers, walls and columns with their sections go out. Read `piers.py` first."""
