"""Tools for the authors of rules: `python -m ifc_masonry.rules test EDITION`."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from ifc_masonry.errors import InputError
from ifc_masonry.language.evaluation.evaluator import FunctionError
from ifc_masonry.rules import coverage
from ifc_masonry.rules.cases import Trial, read_cases
from ifc_masonry.rules.edition import Edition, load_edition
from ifc_masonry.rules.pages import page
from ifc_masonry.rules.verification import examples
from ifc_masonry.storage.files import write_atomically


def faults(edition: Edition) -> Iterator[str]:
    """What is wrong with an office's folders if there are any, or else with the edition itself."""
    folders = [folder for office in edition.offices for folder in (office, office / edition.id)]
    cases = [case for folder in folders or [edition.folder] for case in read_cases(edition.program, folder)]
    trial = Trial(edition.program, cases)
    yield from trial.faults()
    yield from trial.gaps()
    if not folders:
        for example in examples(edition):
            yield from example.faults()
        yield from coverage.faults(edition)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m ifc_masonry.rules")
    parser.add_argument("command", choices=["test", "pages"])
    parser.add_argument("edition")
    parser.add_argument("folders", nargs="*", type=Path, help="an office's own rules, to test")
    parser.add_argument("--into", type=Path, default=Path("docs/editions"), help="where the page goes")
    args = parser.parse_args(argv)
    try:
        edition = load_edition(args.edition, args.folders)
        if args.command == "pages":
            args.into.mkdir(parents=True, exist_ok=True)
            write_atomically(args.into / f"{edition.id}.md", page(edition).encode())
            return 0
        count = 0
        for fault in faults(edition):
            print(fault)
            count += 1
    except (InputError, FunctionError) as error:
        print(error)
        return 2
    print(f"Faults: {count}")
    return int(count > 0)


if __name__ == "__main__":
    raise SystemExit(main())
