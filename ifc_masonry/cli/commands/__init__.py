"""A module for each command: `run` takes its arguments and returns an `Exit`. Read `explain.py` first."""
