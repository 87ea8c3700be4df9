"""Measured pieces come in, and go out with their seats, bearings and joints. Read `contacts.py` first."""
