import openpyxl
import pytest

from ifc_masonry.inputs.describe import describe
from ifc_masonry.inputs.forces.force_table import read_forces
from ifc_masonry.inputs.settings.project import load_settings


@pytest.fixture
def table(tmp_path, building, element):
    """Reads the forces of the wall tagged 1, from texts as CSV files or from a dict of them as a workbook."""
    model = building(element("Brick", name="A", tag="1"), element("Brick", name="B", tag="2"))

    def read(*contents, wall=1, project=None, **forces):
        paths = [tmp_path / f"page_{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            if isinstance(content, str):
                path.write_text(content, encoding="utf-8")
                continue
            book = openpyxl.Workbook()
            for name, text in content.items():
                sheet = book.create_sheet(name)
                for line in text.splitlines():
                    sheet.append(line.split(";"))
            book.save(path)
        settings = load_settings({"forces": forces, "project": project or {}})
        return describe(model, settings, read_forces(paths, settings))[wall].forces

    return read
