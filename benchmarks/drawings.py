"""Draws seeded houses in mixtures of ways, and prints the piers that differ from the plain drawing.

    python benchmarks/drawings.py FIRST LAST

The houses and ways are those of `tests/drawings`. Exits with 1 if any pier differs.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.drawings.comparing import faults
from tests.drawings.generator import Drawing, mixture


def main(first: int, last: int) -> int:
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, last + 1):
            house, drawing = mixture(seed)
            if found := faults(house, drawing, Path(folder)):
                ways = {name: way for name, way in vars(drawing).items() if way != getattr(Drawing, name)}
                print(seed, ways, len(found), *min(found), flush=True)
                counts[min(found)[0]] += 1
    print(f"Of {last - first + 1} drawings: {dict(counts) or 'none differs'}")
    return int(bool(counts))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
