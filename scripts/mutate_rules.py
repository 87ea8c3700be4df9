"""Flips each comparison and perturbs each constant in an edition's own rule files, and runs its cases.

    python scripts/mutate_rules.py EDITION [FILE.rules ...]

Nothing is written: each change is made in memory, and only what it affects is worked out again.
"""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ifc_masonry.errors import InputError
from ifc_masonry.language.evaluation.evaluator import FunctionError
from ifc_masonry.language.parsing.syntax import Expr, Place, Statement
from ifc_masonry.rules import load_edition
from ifc_masonry.rules.cases import Trial, read_cases
from ifc_masonry.rules.probe import Query, query

FLIPPED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
PERTURBATION = 1.1
AIM = 0.95
RESTART_NODES = 40_000


def changes(expr: Expr) -> Iterator[tuple[Expr, Place, str]]:
    if expr.op in FLIPPED:
        yield expr._replace(op=FLIPPED[expr.op]), expr.place, f"{expr.op} to {FLIPPED[expr.op]}"
    elif expr.op == "number":
        value, unit = expr.value
        other = value * PERTURBATION or 1.0
        yield expr._replace(value=(other, unit)), expr.place, f"{value:g} to {other:g} {unit}".strip()
    for index, arg in enumerate(expr.args):
        for changed, place, what in changes(arg):
            yield expr._replace(args=(*expr.args[:index], changed, *expr.args[index + 1 :])), place, what


def mutants(statement: Statement) -> Iterator[tuple[Statement, Place, str]]:
    for part in ("default", "body", "when", "require"):
        if expr := getattr(statement, part, None):
            for changed, place, what in changes(expr):
                yield replace(statement, **{part: changed}), place, what


def nodes(asked: Query) -> object:
    return asked.formula or [(variant.when, variant.body) for variant in asked.rule.variants]


class Bench:
    def __init__(self, edition_id: str, root: Path | None) -> None:
        edition = load_edition(edition_id, root=root)
        self.program = edition.program
        self.trial = Trial(self.program, read_cases(self.program, edition.folder))
        self.before = {key: nodes(query(self.program, key)) for key in self.trial.keys}
        self.telling: list[str] = []

    def catches(self, mutant: Statement) -> bool:
        """One that no longer loads, as a changed power of a length does not, is caught too."""
        try:
            amended = self.program.amended(mutant)
            # What caught the last changes most likely catches their neighbour.
            own = [mutant.name] if mutant.name in self.before else []
            for key in dict.fromkeys([*own, *self.telling, *self.before]):
                asked = query(amended, key)
                if nodes(asked) != self.before[key] and any(self.trial.faults([(key, asked)])):
                    self.telling = [key, *self.telling[:5]]
                    return True
        except (InputError, FunctionError):
            return True
        return False


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("edition")
    parser.add_argument("files", nargs="*", type=Path, help="only these rule files")
    parser.add_argument("--root", type=Path, help="the folder of editions")
    args = parser.parse_args(argv)
    bench = Bench(args.edition, args.root)
    if fault := next(bench.trial.faults(), None):
        print(f"The cases must hold first. {fault}")
        return 2
    total = caught = 0
    for statement in bench.program.statements.values():
        file = Path(statement.place.file)
        if statement.inherited or (args.files and file.stem not in [path.stem for path in args.files]):
            continue
        for mutant, place, what in mutants(statement):
            if (
                len(bench.program.graph.nodes) > RESTART_NODES
            ):  # each mutant leaves its nodes and values behind
                bench = Bench(args.edition, args.root)
            total += 1
            if bench.catches(mutant):
                caught += 1
            else:
                print(f"{file.name}:{place.line}:{place.column}  {statement.name}: {what}", flush=True)
    share = caught / total if total else 0
    print(f"{caught} of {total} changes caught ({share:.1%})")
    return int(share < AIM)


if __name__ == "__main__":
    sys.exit(main())
