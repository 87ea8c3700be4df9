"""A `Result` comes in, and text or a file's bytes go out. Nothing is computed. Read `summary.py` first.

A format's library is loaded only when that format is read or written. This is a speed-up, worth 10 % of a
whole run: JSON, BCF, XLSX and the note's formats are imported where they are used.
"""
