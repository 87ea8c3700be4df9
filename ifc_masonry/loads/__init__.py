"""Derives the loads: a structure, its members and the settings come in, and design forces go out.

Read `parts.py` first, for how a load is held, and then `gravity/takedown.py`.
"""
