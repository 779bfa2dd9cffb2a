"""Files past the limits, and fuzzed ones: each gives scripts or a named cause."""

import io
import zipfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from grader.intake import limits

SAMPLES = Path(__file__).parent / "samples"
SCRIPT = "student: 1\nanswers:\n  Q1: {load: 12.5}\n  Q2:\n    ratio: [1, 2]/EI\n"
fuzzed = settings(
    max_examples=150, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def cause(batch):
    (refusal,) = batch.refusals
    return refusal.cause


def test_aliases_that_multiply(desk):
    levels = "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))
    assert "aliases expand to is over the limit of 1,000,000" in cause(
        desk.read("a.yaml", f"a0: &a0 x\n{levels}")
    )


def test_deep_nesting(desk):
    assert "limit of 30 levels" in cause(desk.read("a.json", "[" * 100_000))


def test_a_zip_that_unpacks_to_too_much(desk):
    assert "200 times its packed size" in cause(desk.read("a.zip", desk.zipped({"a.csv": bytes(20_000_000)})))


def test_zips_inside_zips(desk):
    content = SCRIPT
    for _ in range(limits.ZIP_DEPTH + 1):
        content = desk.zipped({"inner": content})
    assert "limit of 3 zips" in cause(desk.read("a.zip", content))


@pytest.mark.parametrize("limit", ["ZIP_ENTRIES", "ZIP_BYTES"])
def test_inner_zips_count_towards_the_outer_limit(desk, monkeypatch, limit):
    inner = desk.zipped({f"{n}.yaml": SCRIPT + " " * 1000 for n in range(3)})
    monkeypatch.setattr(limits, limit, {"ZIP_ENTRIES": 6, "ZIP_BYTES": 6000}[limit])
    assert "over the limit" in cause(desk.read("a.zip", desk.zipped({"1.zip": inner, "2.zip": inner})))


def test_a_huge_file(desk):
    with desk.put("a.csv", "").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "limit of 250 MB" in cause(desk.read_all())


def test_one_cell_in_the_far_corner_of_a_workbook(desk):
    content = desk.workbook([["student", "Q1.load"]], lambda book: book.active.cell(1_048_576, 16_384, 1))
    assert "limit of 20,000,000 cells" in cause(desk.read("a.xlsx", content))


def repacked(sample, part, change):
    with zipfile.ZipFile(SAMPLES / sample) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return buffer.getvalue()


def test_one_cell_repeated_over_a_whole_ods_sheet(desk):
    row = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        b'office:value="1" table:number-columns-repeated="16000"/></table:table-row></table:table>'
    )
    content = repacked("hazards.ods", "content.xml", lambda xml: xml.replace(b"</table:table>", row))
    assert "limit of 20,000,000 cells" in cause(desk.read("a.ods", content))


def test_a_wrong_stored_dimension_loses_nothing(desk):
    content = repacked(
        "hazards.xlsx", "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b'"A1:E4"', b'"A1"')
    )
    assert len(desk.read("a.xlsx", content).scripts) == 2


def test_a_stored_zero_of_a_formula_is_not_trusted(desk):
    sheet = "xl/worksheets/sheet1.xml"
    content = repacked("hazards.xlsx", sheet, lambda xml: xml.replace(b"<v>0.75</v>", b"<v>0</v>"))
    assert desk.doubts(desk.read("a.xlsx", content).scripts[0])["Q2.ratio"].may_settle


def accounted_for(batch):
    assert batch.scripts or batch.refusals
    assert not [refusal for refusal in batch.refusals if "could not be read (" in refusal.cause]
    for script in batch.scripts:
        for answer in script.answers.values():
            assert len(answer.labels) == len(answer.texts) == len(list(answer.places))


def spliced(content, edits):
    for at, cut, piece in edits:
        at = at * 7919 % len(content)
        content = content[:at] + piece + content[at + cut :]
    return content


def edits_with(pieces):
    return st.lists(st.tuples(st.integers(0, 10_000), st.integers(0, 6), pieces), min_size=1, max_size=5)


TEXTS = {
    "a.yaml": SCRIPT,
    "b.yaml": "- student: 1\n  answers:\n    Q1: &a {load: [[1, 2]]}\n    Q2: {<<: *a}\n    Q3: text\n",
    "wide.csv": 'student,name,Timestamp,Q1.load,Q2 ratio (m)\n1,"A, B",3/4/26,12.5,1\n1,B,4/4/26,"1,5",2\n',
    "long.csv": "student;question;step;value;unit\n1;Q1;load;12,5;N\n1;;sag;3;mm\n2;Q3;text;words;\n",
    "page.xls": "<table><tr><td>student<td colspan=2>Q1.load<tr><td>1<td>2<td>3</table>",
}
PIECES = st.text(alphabet="\"',;:[]{}&*!|>#<-? \t\n\r\0\\Q1é\ufeff", max_size=4) | st.text(max_size=2)


@pytest.mark.parametrize("name", TEXTS)
@fuzzed
@given(edits=edits_with(PIECES))
def test_fuzzed_text(desk, name, edits):
    accounted_for(desk.read(name, spliced(TEXTS[name], edits)))


@pytest.mark.parametrize(
    ("sample", "part"), [("hazards.xlsx", "xl/worksheets/sheet1.xml"), ("hazards.ods", "content.xml")]
)
@settings(fuzzed, max_examples=60)
@given(edits=edits_with(st.binary(max_size=3)), inside=st.booleans())
def test_fuzzed_workbooks(desk, sample, part, edits, inside):
    whole = (SAMPLES / sample).read_bytes()
    content = repacked(sample, part, lambda xml: spliced(xml, edits)) if inside else spliced(whole, edits)
    accounted_for(desk.read("a", content))


@settings(fuzzed, max_examples=60)
@given(edits=edits_with(st.binary(min_size=2, max_size=2)))
def test_fuzzed_xls(desk, edits):
    overwritten = [(at, 2, piece) for at, _, piece in edits]
    accounted_for(desk.read("a", spliced((SAMPLES / "hazards.xls").read_bytes(), overwritten)))
