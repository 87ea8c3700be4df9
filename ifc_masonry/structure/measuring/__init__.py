"""Elements' solids come in; panels, beams and slabs, not yet connected, go out. Read `panels.py` first."""
