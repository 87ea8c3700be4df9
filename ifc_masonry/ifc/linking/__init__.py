"""A building and the paths of further files come in, and one building goes out. Read `linker.py` first."""
