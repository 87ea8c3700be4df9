"""Finds what each element is and what rests on what.

A `Building` and its descriptions come in, and a `Structure` goes out. Read `pieces.py`, then `whole.py`.
"""
