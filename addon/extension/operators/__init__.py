"""What the buttons do: a click comes in, and an engine call or a message goes out. Read `base.py` first."""
