"""A `Document` comes in, and a file's bytes go out, by the `render` of the module named after the suffix.

Read `html.py` first. `xlsx.py` alone takes the `Result` itself.
"""
