"""An open IFC model comes in, and a `Building` in SI goes out. Read `reader.py` first."""
