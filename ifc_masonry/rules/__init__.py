"""Editions of the norms: an edition's folder and subjects go in, and their outcomes come out.

Read `edition.py` first. `member.py` checks a member from a file; `__main__.py` has the authors' tools.
"""

from ifc_masonry.rules.edition import Edition, edition_ids, load_edition, masonry_editions
from ifc_masonry.rules.running import evaluate, values_of

__all__ = ["Edition", "edition_ids", "evaluate", "load_edition", "masonry_editions", "values_of"]
