"""Runs the stages in turn: a model and its settings come in, and one result goes out.

Read `stages.py` first. `recheck.py` wraps the stages for the add-on, so that an edit costs little.
"""

from ifc_masonry.pipeline.lean import WithoutWorkings
from ifc_masonry.pipeline.recheck import Checker
from ifc_masonry.pipeline.stages import check, run_stages

__all__ = ["Checker", "WithoutWorkings", "check", "run_stages"]
