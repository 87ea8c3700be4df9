"""`rules`: what becomes of each clause of an edition."""

from argparse import Namespace
from collections import Counter

from ifc_masonry.cli.exits import Exit
from ifc_masonry.cli.model_summary import limits
from ifc_masonry.cli.terminal import TextTable, show
from ifc_masonry.inputs.settings.project import load_settings
from ifc_masonry.reports.explanation import TextLine
from ifc_masonry.rules import edition_ids, load_edition
from ifc_masonry.rules.coverage import Clause, State, coverage
from ifc_masonry.text import terms
from ifc_masonry.text.messages import msg
from ifc_masonry.text.translation import Translator

_STATES = {
    State.CHECKED: msg("checked"),
    State.DRAWING: msg("for the drawings"),
    State.INPUT_ONLY: msg("input only"),
    State.NOT_CHECKED: msg("not checked"),
}


def run(arguments: Namespace, t: Translator) -> Exit:
    settings = load_settings(arguments.config)
    edition = load_edition(arguments.norm or settings.norm, settings.rule_folders)
    clauses = coverage(edition)
    counts = Counter(clause.state for clause in clauses)
    headings = [t(msg("Clause")), t(msg("Status")), t(msg("Rules, or the reason"))]
    show(
        [
            TextLine(f"{edition.id}: {t(edition.title)}", heading=True),
            TextTable(
                headings,
                [(t(terms.clause(one.clause)), t(_STATES[one.state]), _detail(one, t)) for one in clauses],
            ),
            *limits(edition.limits, t),
            TextLine(
                ", ".join(f"{t(label)} {counts[state]}" for state, label in _STATES.items()), heading=True
            ),
            TextLine(t(msg("Editions for --norm: {ids}", ids=", ".join(edition_ids())))),
        ]
    )
    return Exit.PASS


def _detail(clause: Clause, t: Translator) -> str:
    """Why a clause is not checked, or else its rules: by family where there are more than three."""
    if clause.reason:
        return t(clause.reason)
    families = dict.fromkeys(rule.partition(".")[0] for rule in clause.rules)
    return ", ".join(clause.rules if len(clause.rules) <= 3 else families)
