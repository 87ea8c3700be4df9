"""Triangle meshes come in, and their plans, sections and elevations go out. Read `axes.py` first."""
