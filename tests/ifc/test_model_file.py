import hashlib
import random
import re
import zipfile

import pytest
from pytest import approx

from ifc_masonry.errors import InputError
from ifc_masonry.ifc import model_file, open_model, read_building, save_model
from ifc_masonry.progress import finish


@pytest.fixture
def step(sketch):
    model = sketch("IFC2X3")
    wall = model.wall(model.box(z=3.25), name="NAME")
    model.opening(wall, model.extrude(model.polyline([(1, -1), (2.125, -1), (2, 1), (1, 1)]), 1))
    model.pset([wall], "Masonry_Loads", AxialForce=("IfcForceMeasure", 4500.5))
    model.made_of(wall, "Brick")
    model.wall(at=(0, 5, 0), name="Other")
    return model.file.to_string()


@pytest.fixture
def load(tmp_path):
    def load(data, name="model.ifc"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return open_model(tmp_path / name)

    return load


def walls(model):
    return finish(read_building(model)).elements


def test_a_model_knows_its_file(step, load):
    building = finish(read_building(load(step)))
    assert (building.name, building.schema, building.notes) == ("model.ifc", "IFC2X3", ())
    assert building.sha256 == hashlib.sha256(step.encode()).hexdigest()


@pytest.mark.parametrize(
    ("name", "encoding", "said"),
    [
        ("Стіна з цегли №1", "utf-8", "UTF-8"),
        ("Кирпич 🧱", "utf-8-sig", "UTF-8"),
        ("Кирпич", "utf-16", "UTF-8"),
        ("Кирпич М150", "cp1251", "Windows-1251"),
        ("М150", "cp1251", "Windows-1251"),
        ("Außenwände", "cp1252", "Windows-1252"),
    ],
)
def test_unescaped_letters_survive_reading_and_saving(step, load, tmp_path, name, encoding, said):
    model = load(step.replace("'NAME'", f"'{name}'").encode(encoding))
    assert walls(model)[0].name == name
    assert said in str(model.notes[0])
    save_model(model, tmp_path / "out.ifc")
    again = open_model(tmp_path / "out.ifc")
    assert (walls(again)[0].name, again.notes) == (name, ())


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"\X\CA\X\E8\X\F0\X\EF\X\E8\X\F7 \X\CC150 4\X\D818", "Кирпич М150 4Ø18"),
        (r"\S\J\S\h\S\p\S\o\S\h\S\w", "Кирпич"),
        (r"Gr\X\F6\X\DFe", "Größe"),
        (r"\X2\041a0438\X0\ ", "Ки "),
    ],
)
def test_escaped_letters(step, load, written, name):
    assert walls(load(step.replace("'NAME'", f"'{written}'")))[0].name == name


@pytest.mark.parametrize("label", ["IFC2X_FINAL", "IFC2X2_FINAL"])
def test_an_old_schema_label_is_read_with_a_note(step, load, label):
    model = load(step.replace("'IFC2X3'", f"'{label}'"))
    assert len(walls(model)) == 2
    assert label in str(model.notes[0])


@pytest.mark.parametrize("label", ["IFC4X3", "IFC4X3_RC1", "IFC4X1", "ifc4x3_add2"])
def test_interim_labels(sketch, load, label):
    model = sketch("IFC4X3")
    model.wall()
    assert walls(load(model.file.to_string().replace("IFC4X3_ADD2", label)))[0].solids


def test_an_archive_is_read_and_written(step, load, tmp_path):
    save_model(load(step), tmp_path / "out.ifczip")
    assert zipfile.ZipFile(tmp_path / "out.ifczip").namelist() == ["out.ifc"]
    assert [wall.name for wall in walls(open_model(tmp_path / "out.ifczip"))] == ["NAME", "Other"]


@pytest.mark.parametrize("names", [[], ["a.txt"], ["a.ifc", "b.ifc"]])
def test_an_archive_must_hold_one_model(step, tmp_path, names):
    with zipfile.ZipFile(tmp_path / "a.ifczip", "w") as archive:
        for name in names:
            archive.writestr(name, step)
    with pytest.raises(InputError, match="exactly one"):
        open_model(tmp_path / "a.ifczip")


def test_size_limits(step, load, tmp_path, monkeypatch):
    monkeypatch.setattr(model_file, "MAX_BYTES", 2**20)
    padded = step + " " * 2**20
    with zipfile.ZipFile(tmp_path / "a.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.ifc", padded)
    for attempt in (lambda: load(padded), lambda: open_model(tmp_path / "a.ifczip")):
        with pytest.raises(InputError, match="larger than 1 MB"):
            attempt()


@pytest.mark.parametrize("data", [b"", b"%PDF-1.7 \xff\xfe\x00", b"PK\x03\x04broken", b"<?xml?><ifcXML/>"])
def test_foreign_files(load, data):
    with pytest.raises(InputError, match=r"model\.ifc is not a readable IFC model"):
        load(data)


def test_a_step_file_of_another_trade(step, load):
    with pytest.raises(InputError, match="not a readable IFC model"):
        load(step.replace("'IFC2X3'", "'AUTOMOTIVE_DESIGN'"))


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "none.ifc", tmp_path):
        with pytest.raises(InputError, match="Cannot read"):
            open_model(path)


def test_a_truncated_file(step, load):
    with pytest.raises(InputError, match="cut short"):
        load(step[: step.index("\n", len(step) // 2)])


def test_a_syntax_error_never_loses_the_rest_silently(step, load):
    with pytest.raises(InputError, match=r"damaged near line \d+"):
        load(step.replace("'NAME'", "'NAME"))


def test_a_number_defined_twice(step, load):
    with pytest.raises(InputError, match="damaged near line"):
        load(step.replace("DATA;", "DATA;\n#7=IFCDIRECTION((1.,0.));"))


@pytest.mark.parametrize("token", ["NaN", "-nan(ind)", "1.#INF", "inf", "1.E400"])
@pytest.mark.parametrize("number", ["3.25", "2.125"])
def test_what_is_not_a_number_spoils_only_its_element(step, load, measure, tmp_path, number, token):
    model = load(step.replace(number, token))
    save_model(model, tmp_path / "out.ifc")
    for bad, good in (walls(model), walls(open_model(tmp_path / "out.ifc"))):
        assert measure.problems(bad).startswith("incomplete")
        assert (measure.volume(good), good.problems) == (approx(4.8), ())


def test_a_property_that_is_not_a_number_stays_one(step, load):
    bad, _ = walls(load(step.replace("4500.5", "NaN")))
    assert bad.properties["Masonry_Loads"]["AxialForce"].value == "NaN"


@pytest.mark.parametrize(
    "lost", [r"IFCCARTESIANPOINT\(\(2.125", "IFCOPENINGELEMENT", "IFCPROPERTYSINGLEVALUE"]
)
def test_a_missing_entity_spoils_what_depends_on_it(step, load, measure, lost):
    model = load(re.sub(rf"#\d+={lost}.*\n", "", step))
    bad, good = walls(model)
    assert "malformed" in measure.problems(bad)
    assert not good.problems
    assert "Damaged" in str(model.notes[0])


def test_a_missing_owner_history_spoils_nothing(step, load):
    assert not any(wall.problems for wall in walls(load(re.sub(r"#\d+=IFCOWNERHISTORY.*\n", "", step))))


def test_scrambled_references_never_crash(step, load):
    chance = random.Random(1)
    spots = [found.span() for found in re.finditer(r"(?<=[(,])#\d+", step)]
    numbers = re.findall(r"#\d+(?==)", step)
    outcomes = set()
    for start, end in spots * 3:
        try:
            read = walls(load(step[:start] + chance.choice([*numbers, "$", "1.", "'a'", "()"]) + step[end:]))
        except InputError:
            continue
        assert len(read) == 2
        assert all(wall.solids or wall.problems for wall in read)
        outcomes.add(bool(read[0].problems))
    assert outcomes == {True, False}


def test_the_input_is_never_overwritten(step, load, tmp_path):
    model = load(step)
    (tmp_path / "link.ifc").hardlink_to(tmp_path / "model.ifc")
    for name in ("model.ifc", "link.ifc"):
        with pytest.raises(InputError, match="is the input model"):
            save_model(model, tmp_path / name)
