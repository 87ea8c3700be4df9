"""Quantities as people type them go in, and numbers in SI come out. Read `dimensions.py` first."""
