"""Results come in, and plans, elevations and sections go out as `Drawing`s. Read `paper.py` first."""
