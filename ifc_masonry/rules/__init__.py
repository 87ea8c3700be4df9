"""Editions of the norms: loading them, running them, and what they cover."""

from ifc_masonry.rules.edition import Edition, edition_ids, load_edition, masonry_editions
from ifc_masonry.rules.running import evaluate, values_of

__all__ = ["Edition", "edition_ids", "evaluate", "load_edition", "masonry_editions", "values_of"]
