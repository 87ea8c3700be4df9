"""Finds what else the rules are asked about a member: its bearings, lintels, junctions and the like.

A `MemberDesign` comes in, and goes out with a subject for each detail. Read `finding.py` first.
"""
