import numpy as np
import pytest

from ifc_masonry.language.compiling.program import Program, lay_over
from ifc_masonry.language.evaluation.outcomes import run
from ifc_masonry.language.parsing.parser import parse
from ifc_masonry.language.parsing.table_file import parse_tables
from ifc_masonry.model.subject import Subject
from ifc_masonry.text.messages import Message


class Rules:
    """Rule text, loaded and ready to run on facts. A list of values makes rows."""

    def __init__(self, text, tables="", functions=(), supply=None):
        statements = [*parse(text, "test.rules"), *parse_tables(tables, "tables.toml")]
        self.program = Program(lay_over({}, statements), functions, supply)

    @staticmethod
    def subject(values=None, **facts):
        rows = {name: np.array(value) for name, value in facts.items() if isinstance(value, list)}
        count = max(map(len, rows.values()), default=0)
        plain = {name: value for name, value in facts.items() if name not in rows}
        names = [Message(f"row {row}") for row in range(count)]
        return Subject("s", Message("here"), values or {}, plain, rows, names)

    def run(self, subjects):
        return run(self.program, subjects)

    def __call__(self, **facts):
        return self.run([self.subject(**facts)])[0]


@pytest.fixture(scope="session")
def rules():
    return Rules
