"""A result's questions come in, and their wording for every output goes out. Read `wording.py` first."""
