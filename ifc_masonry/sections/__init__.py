"""The geometry that rules call: outlines and eccentricities go in, areas and radii of gyration come out.

Read `rule_functions.py` first.
"""

from ifc_masonry.language.functions import declared_in
from ifc_masonry.sections import reinforced, rule_functions, seats

FUNCTIONS = (*declared_in(rule_functions), *declared_in(reinforced), *declared_in(seats))
