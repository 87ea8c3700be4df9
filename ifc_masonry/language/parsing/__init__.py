"""The text of rule and table files goes in, and statements come out. Read `syntax.py` first."""
