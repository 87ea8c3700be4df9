"""The one immutable result: the pipeline fills it in, and every output formats it.

Read `elements.py` first. Numbers are SI (m, N) unless a `unit` stands beside them.
"""
