"""What goes to a person, and with which candidate."""

import pytest


@pytest.mark.parametrize(
    ("working", "offered"),
    [
        ("ADL_1 = -60\nS_11 = 1.8\nADL_1 = -48", "-48"),
        ("ADL_1 = 12\nADL_1 = 11", "11"),
        ("ADL_1 = -60 or -48", "-48"),
        ("ADL_1 = -60 = -48", "-48"),
        ("ADL_1 = 36 ADL_2 = 96", "96"),
        ("ADL_1 = 36 - 96 = 60", "-60"),
        ("ADL_1 = 36 - 96\nADL_1 = 60 kNm", "-60 kNm"),
        ("ADL_1 = -60\nADL = [60, 96]", "-60"),
        ("ADL_1 = 36.2 - 96.5 = -603", "-60.3"),
        ("ADL_1 = -6034\nD = [0 + 60.34; -96] / 1.55", "-60.34"),
        ("ADL_1 = -60\nADL_1 = -6O", "-60"),
        ("ADL_1 = 6 O", ""),
        ("$$ADL_1 = \\frac{-60}{$$", ""),
        ("ADL_1 = -60\nAnother solution\nADL_1 = -48.5\n0 + 48.5", "-48.5"),
    ],
)
def test_a_doubt_offers_its_candidate(read, working, offered):
    found = read("Q1", working)
    assert "ADL_1" in found.doubted
    assert found.texts["ADL_1"] == offered


@pytest.mark.parametrize(
    ("working", "step", "value"),
    [
        ("K.I = 4°\nWithout the overhang:\nK.I = 2°", "KI", "2°"),
        ("ADL_1 = 132\nThat was wrong.\nADL_1 = -60", "ADL_1", "-60"),
        ("ADL_1 = -60.04\nADL_1 = -60", "ADL_1", "-60"),
        ("D_1 = 1\nS_11 = 1.8\nD_1 = 69.7", "D_1", "69.7"),
        ("ADL_1 = 36 - 96 = -70", "ADL_1", "-70"),
        ("ADL_1 = 96 - 36 = -60", "ADL_1", "-60"),
    ],
)
def test_plain_reworking_and_a_students_own_slips_are_no_doubt(read, working, step, value):
    assert read("Q1", working).sure[step] == value


def test_a_figure_that_neither_its_working_nor_the_next_line_bears_out(read):
    found = read("Q1", "ADL_1 = 36.2 - 96.5 = -80.3\nD = [0 + 60.3; -96] / 1.55")
    assert found.texts["ADL_1"] == "-80.3"
    assert "ADL_1" not in found.sure


def test_a_column_that_adds_up_only_with_a_minus_sign(read):
    found = read(
        "Q3", "\tAB\tBA\tBC\tCB\nFEM\t-33\t33\t-72\t72\nBal\t\t23.4\t15.6\t\nSum\t-33\t56.4\t56.4\t72"
    )
    assert found.doubted.keys() == {"M_BC"}
    assert found.texts["M_BC"] == "-56.4"
    assert found.sure["M_BA"] == "56.4"


@pytest.mark.parametrize(
    "broken", [r"$$S_{11} = \frac{1.8$$", r"$S_{11 = 1.8}}$", r"\[ \begin{bmatrix} 1 & \]", "$$x = 3"]
)
def test_broken_latex_costs_that_formula_alone(read, broken):
    assert read("Q1", f"$$ADL_1 = -60$$\n{broken}\n$$ADL_2 = 96$$").sure == {"ADL_1": "-60", "ADL_2": "96"}


def test_a_broken_row_costs_that_row_alone(read):
    found = read("Q1", "\\begin{align}ADL_1 &= -60 \\\\\nS_{11} &= \\frac{9}{5 \\\\\nADL_2 &= 96\\end{align}")
    assert found.sure == {"ADL_1": "-60", "ADL_2": "96"}
    assert found.places["ADL_2"].where == "line 4"


def test_nothing_is_opened_or_expanded(read, tmp_path):
    (tmp_path / "more.tex").write_text("ADL_2 = 96")
    working = (
        rf"$ADL_1 = -60$ \input{{{tmp_path / 'more.tex'}}}"
        + f"\n[more]({tmp_path / 'more.tex'})\n"
        + r"$\def\a{\a\a}\a$"
    )
    assert read("Q1", working).texts == {"ADL_1": "-60"}
