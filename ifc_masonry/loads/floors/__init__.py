"""The load on a slab or beam comes in, and its reactions go out. Read `slab_reactions.py` first."""
