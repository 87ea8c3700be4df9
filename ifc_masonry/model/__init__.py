"""The plain data that the stages hand to each other, in SI; nothing is computed here.

Read `building.py` first: it is what comes in from the file. `subject.py` is what goes out to the rules.
"""
