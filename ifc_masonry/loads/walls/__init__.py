"""The load on a wall or column comes in, and that at its foot goes out. Read `wall_reactions.py` first."""
