"""The commands and their options."""

from argparse import Action, ArgumentError, ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from ifc_masonry.text.translation import SOURCE_LANGUAGE, languages
from ifc_masonry.version import __version__

_EXITS = (
    "Exit status: 0 all pass; 1 something fails; 2 unusable input or usage; 3 nothing fails, but something "
    "is incomplete or out of scope, or nothing was checked; 4 internal error, or out of memory."
)


class _Once(Action):
    """Stores an option's value and refuses a second one, which argparse would let replace the first."""

    _stored_in: Namespace | None = None

    def __call__(
        self, parser: ArgumentParser, namespace: Namespace, values: object, option_string: str | None = None
    ) -> None:
        if namespace is self._stored_in:
            raise ArgumentError(self, "is given more than once")
        self._stored_in = namespace
        setattr(namespace, self.dest, True if self.nargs == 0 else values)


def parser() -> ArgumentParser:
    root = ArgumentParser(
        prog="ifc-masonry",
        description="Check every wall and column of an IFC model against the masonry norm.",
        epilog=_EXITS,
        allow_abbrev=False,  # an abbreviation in a script would break when an option is added
    )
    root.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = root.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary, add_options in (
        ("check", "check one model or several", _check),
        ("init", "write a commented masonry.toml from the model's materials", _init),
        ("explain", "show one element's calculation, step by step", _explain),
        ("member", "check one member from a TOML file, with no IFC", _member),
        ("compare", "check one model under several editions, side by side", _compare),
        ("rules", "list each clause: checked, input only, or not checked and why", _rules),
        ("ids", "write the input requirements as IDS", _ids),
        ("clean", "write a copy of a model without our results and colours", _clean),
    ):
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        command.register("action", None, _Once)
        command.register("action", "store_true", partial(_Once, nargs=0, default=False))
        add_options(command)
        command.add_argument(
            "--lang",
            type=str.lower,
            choices=languages(),
            default=SOURCE_LANGUAGE,
            help="language of the output",
        )
    return root


def _check(command: ArgumentParser) -> None:
    command.epilog = f"In a file name, {{model}} stands for the name of each model. {_EXITS}"
    command.add_argument("models", metavar="MODEL", type=Path, nargs="+", help=".ifc or .ifczip")
    _config(command)
    _norm(command)
    _forces(command)
    _link(command)
    _file(command, "--baseline", "an earlier --json result; only new findings set the exit status")
    _file(command, "--output", "write a copy of the model with results and colours (.ifc, .ifczip)")
    _files(command, "--report", "write the calculation note (.html, .docx, .pdf) or the table (.xlsx)")
    _json(command)
    _file(command, "--bcf", "write a BCF topic for each failing element and each question")
    _file(command, "--junit", "write JUnit XML")
    command.add_argument("--all", action="store_true", help="do not shorten the lists in the summary")
    command.add_argument(
        "--jobs", metavar="N", type=count, help="models to check at once (default: one for each core)"
    )


def _init(command: ArgumentParser) -> None:
    _model(command)
    _file(command, "--output", "where to write (default: masonry.toml beside the model)")
    _link(command)
    command.add_argument("--force", action="store_true", help="replace the file if it exists")


def _explain(command: ArgumentParser) -> None:
    _model(command)
    command.add_argument(
        "element", metavar="GLOBALID", help="a GlobalId, a member's mark or an element's name"
    )
    _config(command)
    _norm(command)
    _forces(command)
    _link(command)
    _every_check(command)


def _member(command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", type=Path, help="the member, in TOML")
    _norm(command)
    _json(command)
    _every_check(command)


def _compare(command: ArgumentParser) -> None:
    _model(command)
    _config(command)
    command.add_argument(
        "--norm",
        metavar="ID",
        type=str.lower,
        action="append",
        help="an edition; repeat it for each (default: all of them)",
    )
    _forces(command)
    _link(command)
    _json(command)
    command.add_argument("--all", action="store_true", help="list every element")


def _rules(command: ArgumentParser) -> None:
    _norm(command)
    _file(command, "--config", "settings that name the edition and your own rule folders")


def _ids(command: ArgumentParser) -> None:
    _file(command, "--output", "where to write (default: standard output)")


def _clean(command: ArgumentParser) -> None:
    _model(command)
    _file(command, "--output", "where to write (default: MODEL-clean.ifc)")


def count(text: str) -> int:
    """A whole number from 1 up. argparse shows this function's name when it refuses a value."""
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def _file(command: ArgumentParser, flag: str, summary: str) -> None:
    command.add_argument(flag, metavar="FILE", type=Path, help=summary)


def _files(command: ArgumentParser, flag: str, summary: str) -> None:
    command.add_argument(
        flag, metavar="FILE", type=Path, action="append", default=[], help=f"{summary}; may be repeated"
    )


def _model(command: ArgumentParser) -> None:
    command.add_argument("model", metavar="MODEL", type=Path, help=".ifc or .ifczip")


def _config(command: ArgumentParser) -> None:
    _file(command, "--config", "the settings (default: masonry.toml beside the model)")


def _link(command: ArgumentParser) -> None:
    _files(command, "--link", "another IFC file of the building, whose elements weigh and carry")


def _norm(command: ArgumentParser) -> None:
    command.add_argument(
        "--norm", metavar="ID", type=str.lower, help="the edition, such as sn-kr-51-01 or kmk-2.03.07-98"
    )


def _forces(command: ArgumentParser) -> None:
    _files(command, "--forces", "design forces from an analysis program (.csv, .xlsx)")


def _json(command: ArgumentParser) -> None:
    _file(command, "--json", "write the result as JSON; - is standard output")


def _every_check(command: ArgumentParser) -> None:
    command.add_argument("--all", action="store_true", help="show the steps of every check")
