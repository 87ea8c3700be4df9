import re
import shutil
import subprocess
import sys
import time
from zipfile import ZipFile

import docx
import pytest
from lxml import etree, html
from openpyxl import load_workbook

from ifc_masonry.errors import InputError
from ifc_masonry.reports.note import SUFFIXES, write_report

LETTERS = "ҢңӨөҮү ЎўҚқҒғҲҳ Oʻzbek ҐґЄєЇї"
NAMES = ["=SUM(A1:A9)", "</td><script>x()</script>&amp;", '#panic("a") $x$ *b* @c', "bell\x07 ]]> \\"]
PRINTED = [name.replace("\x07", "\ufffd") for name in NAMES]


@pytest.fixture(scope="module")
def awkward(hut):
    return hut(NAMES, storey=LETTERS, material='<i>"brick"', file="a&b 'x' {y}.ifc")


def written(result, path):
    if path.suffix == ".pdf":
        pytest.importorskip("typst")
    write_report(result, path)
    return path


def pdf_text(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on PATH")
    found = subprocess.run(
        ["pdftotext", "-raw", path, "-"], capture_output=True, check=True, encoding="utf-8"
    )
    return found.stdout


def test_names_stay_text_in_html(awkward, tmp_path):
    page = html.parse(written(awkward, tmp_path / "note.html"))
    assert {*PRINTED, LETTERS, '<i>"brick"'} <= {cell.text_content() for cell in page.iter("td")}
    assert page.xpath("//script | //i") == []


def test_names_stay_text_in_docx(awkward, tmp_path):
    file = docx.Document(written(awkward, tmp_path / "note.docx"))
    assert {*PRINTED, LETTERS} <= {c.text for table in file.tables for row in table.rows for c in row.cells}


def test_names_stay_text_in_pdf(awkward, tmp_path):
    text = re.sub("[\\s\u200b\u00ad]", "", pdf_text(written(awkward, tmp_path / "note.pdf")))
    assert [name for name in (*PRINTED, LETTERS) if name.replace(" ", "") not in text] == []


def test_names_stay_text_in_xlsx(awkward, tmp_path):
    book = load_workbook(written(awkward, tmp_path / "note.xlsx"))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {*PRINTED, LETTERS} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells} == {"s", "n"}


def test_the_same_input_gives_the_same_bytes_at_another_time(hut, tmp_path):
    pytest.importorskip("typst")
    first = [written(hut("ABCD"), tmp_path / f"first{suffix}").read_bytes() for suffix in SUFFIXES]
    time.sleep(2)  # a zip file tells the time in steps of two seconds
    assert [written(hut("ABCD"), tmp_path / f"second{suffix}").read_bytes() for suffix in SUFFIXES] == first


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_single_member_and_an_empty_model_can_be_written(member, hut, tmp_path, suffix):
    start = {".html": b"<!DOCTYPE html>", ".pdf": b"%PDF"}.get(suffix, b"PK")
    for result in (member(), hut([])):
        assert written(result, tmp_path / f"note{suffix}").read_bytes().startswith(start)


def test_html_needs_nothing_else_and_every_link_leads_somewhere(block_note):
    page = html.parse(block_note(".html"))
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert set(page.xpath("//@href | //@src")) - {f"#{name}" for name in ids} == {"#closed", "data:,"}
    assert not re.search(r"url\(|@import", page.findtext(".//style"))
    assert page.xpath("//math//mfrac") and page.xpath("//figure/svg")


def test_docx_is_made_of_words_own_parts(block_note):
    file = docx.Document(block_note(".docx"))
    assert "1\u2002Basis" in [p.text for p in file.paragraphs if p.style.name == "Heading 1"]
    body = file.element
    assert body.xpath("//m:oMath//m:f") and body.xpath("//a:custGeom") and body.xpath("//w:tblHeader")
    assert set(body.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val")) <= {s.style_id for s in file.styles}
    assert set(body.xpath("//w:hyperlink/@w:anchor")) <= set(body.xpath("//w:bookmarkStart/@w:name"))
    with ZipFile(block_note(".docx")) as archive:
        footer = etree.fromstring(archive.read("word/footer1.xml"))
        assert not [name for name in archive.namelist() if name.startswith("word/media")]
    assert [field.text.strip() for field in footer.iter("{*}instrText")] == ["PAGE", "NUMPAGES"]


def test_libreoffice_sets_every_formula(member, tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not on PATH")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    note = written(member(), tmp_path / "note.docx")
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, note]
    subprocess.run(command, capture_output=True, check=True, timeout=300)
    text = pdf_text(tmp_path / "note.pdf")
    # It puts this sign where it cannot read a formula.
    assert "0.4756" in text and "¿" not in text


def test_the_block_takes_tens_of_pages_and_its_summary_one(block_note):
    pytest.importorskip("typst")
    pages = pdf_text(block_note(".pdf")).split("\f")[:-1]
    assert 20 <= len(pages) < 100
    assert "Checked by" in pages[0] and pages[1].startswith("Contents")


def test_the_workbook_holds_every_member_and_check_with_numbers_as_numbers(block, block_note):
    book = load_workbook(block_note(".xlsx"))
    head, *rows = book["Members"].values
    listed = {row[0]: dict(zip(head, row, strict=True)) for row in rows if row[0]}
    members = [member for element in block.elements for member in element.members]
    assert len(listed) == len(members)
    for member in members:
        row = listed[member.mark]
        assert row["Utilisation"] == pytest.approx(member.utilisation)
        assert row["Thickness, mm"] == round(member.thickness * 1000)
        assert row["Permanent, kN"] == pytest.approx(member.loads and member.loads.permanent / 1000)
    assert book["Checks"].max_row - 1 == sum(len(member.checks) for member in members)
    assert any("Seismic" in str(value) for _, value in book["Summary"].values)


def test_an_unknown_suffix_is_refused(member, tmp_path):
    with pytest.raises(InputError, match=r"note\.doc: .*\.docx"):
        write_report(member(), tmp_path / "note.doc")
    assert list(tmp_path.iterdir()) == []


def test_without_typst_pdf_says_what_to_install_and_the_rest_works(member, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(InputError, match=r"ifc-masonry\[pdf\]"):
        write_report(member(), tmp_path / "note.pdf")
    write_report(member(), tmp_path / "NOTE.HTML")
    assert [path.name for path in tmp_path.iterdir()] == ["NOTE.HTML"]
