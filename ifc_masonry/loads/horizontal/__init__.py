"""The takedown comes in, and each member's forces from wind and earth go out. Read `lateral.py` first."""
