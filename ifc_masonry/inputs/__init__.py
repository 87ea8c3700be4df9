"""Property sets, settings and tables of forces come in; a `Description` of each element goes out.

Read `describe.py` first. `catalogue.py` lists every property that is read.
"""
