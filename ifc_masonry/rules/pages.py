"""An edition's page in the manual, written from its own files."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ifc_masonry.rules.coverage import Clause, State, coverage, jumps, readings
from ifc_masonry.rules.edition import Edition
from ifc_masonry.rules.verification import Example, examples

_MOST_RULES_NAMED = 4


def page(edition: Edition) -> str:
    """An edition's page, in Markdown: its limits, coverage, readings and worked examples."""
    blocks = [
        f"# {edition.title}",
        f"Edition `{edition.id}`. This page is written by `python -m ifc_masonry.rules pages {edition.id}`.",
    ]
    if edition.limits:
        blocks += "## Limits", "\n".join(f"- {limit}" for limit in edition.limits)
    blocks += _coverage(coverage(edition))
    if adopted := readings(edition):
        blocks += (
            "## Adopted readings",
            "Where the source is damaged or unclear. These readings are model-made.",
        )
        blocks.append(_table(["Place", "Reading"], adopted.items()))
    if leaps := jumps(edition):
        blocks += (
            "## Where the norm jumps",
            "Here a negligible change alters the result. The norm is followed.",
        )
        blocks.append(_table(["Place", "Jump"], leaps.items()))
    if worked := examples(edition):
        blocks += (
            "## Verification",
            "A recomputed value is the example worked again, apart from this program, without the book's "
            "rounding and slips.\nWhere there is one, the tolerance applies to it.",
        )
        blocks += (block for example in worked for block in _example(example))
    return "\n\n".join(blocks) + "\n"


def _table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    cells = ([" ".join(cell.replace("|", "\\|").split()) for cell in row] for row in (head, *rows))
    first, *lines = (f"| {' | '.join(row)} |" for row in cells)
    return "\n".join([first, "|" + "---|" * len(head), *lines])


def _coverage(clauses: Sequence[Clause]) -> Iterator[str]:
    counts = Counter(clause.state for clause in clauses)
    yield "## Coverage"
    yield f"Of {len(clauses)} numbered clauses: " + ", ".join(f"{counts[s]} {_words(s)}" for s in State) + "."
    rows = []
    for (_, state, detail), group in groupby(
        clauses, lambda c: (c.clause.rpartition(".")[0], c.state, _detail(c))
    ):
        first, *rest = (clause.clause for clause in group)
        rows.append((f"{first}–{rest[-1]}" if rest else first, _words(state), detail))
    yield _table(["Clauses", "State", "Rules, or the reason"], rows)


def _words(state: State) -> str:
    return state.replace("_", " ")


def _detail(clause: Clause) -> str:
    if clause.reason:
        return str(clause.reason)
    named = ", ".join(f"`{name}`" for name in clause.rules[:_MOST_RULES_NAMED])
    return named + " and others" * (len(clause.rules) > _MOST_RULES_NAMED)


def _example(example: Example) -> Iterator[str]:
    yield f"### {example.title}"
    yield f"{example.source.rstrip('.')}. Tolerance: {example.tolerance * 100:.3g} %."
    yield _table(
        ["Value", "Published", "Recomputed", "Ours", "From published", "From recomputed"],
        (
            (
                f"`{found.key}`",
                found.published,
                found.recomputed,
                found.ours,
                _percent(found.from_published),
                _percent(found.from_reference if found.recomputed else None),
            )
            for found in example.comparisons
        ),
    )
    yield from example.notes


def _percent(share: float | None) -> str:
    return "" if share is None else f"{round(share * 100, 2) + 0:+.2f} %".replace("+0.00", "0.00")
