"""The concrete that rules call: outlines, bars and forces go in, bar layouts and load factors come out.

Read `rule_functions.py` first. `reinforcement.py` reads the bars of a model.
"""

from ifc_masonry.concrete import rule_functions
from ifc_masonry.language.functions import declared_in

FUNCTIONS = declared_in(rule_functions)
