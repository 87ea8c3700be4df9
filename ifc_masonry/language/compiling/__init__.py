"""Statements go in, and a program with checked names and dimensions comes out. Read `program.py` first."""
