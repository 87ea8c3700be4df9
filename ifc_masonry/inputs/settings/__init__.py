"""`masonry.toml` comes in, and validated `Settings` in SI go out. Read `project.py` first."""
