"""A CSV or XLSX table comes in, and each element's `Forces` go out, in SI. Read `force_table.py` first."""
