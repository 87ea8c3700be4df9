"""Results, colours and input properties come in, and go into an open IFC file. Read `results.py` first."""
