"""A program and subjects go in, and an outcome for each subject comes out. Read `outcomes.py` first."""
