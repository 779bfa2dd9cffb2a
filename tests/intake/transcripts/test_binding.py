"""What is bound to which step, and what is left alone."""

import pytest


@pytest.mark.parametrize(
    ("working", "sure"),
    [
        ("ADL_1 = 36 - 96 = -60 kNm", {"ADL_1": "-60 kNm"}),
        ("$$ADL_1 = 36$$\n$$+ 4 = 40$$", {"ADL_1": "40"}),
        ("ADL_1 = 36 - 96\n\nPage 2\n\n= -60", {"ADL_1": "-60"}),
        ("ADL_1\n= -60", {"ADL_1": "-60"}),
        ("ADL_1 =\n-60", {"ADL_1": "-60"}),
        ("36 - 96 = -60 = ADL_1", {"ADL_1": "-60"}),
        ("S_12 = S_21 = 0.5 EI", {"S_12": "0.5 EI", "S_21": "0.5 EI"}),
        ("ADL_1 = -60 which is what we need", {"ADL_1": "-60"}),
        ("ADL_1 = -60\n- 3 unknowns are left", {"ADL_1": "-60"}),
        ("ADL_1 = -60\n- 4EI/9 = 0.44", {"ADL_1": "-60"}),
        ("EI D_1 = 69.7", {"D_1": "69.7 /EI"}),
        ("R_By = 12 kN, downwards", {"R_By": "12 kN downwards"}),
        ("R_By = 12 kN →", {"R_By": "12 kN →"}),
        ("ADL_1 = ~~50~~ -60", {"ADL_1": "-60"}),
        ("ADL_1 = -60\n<del>ADL_1 = 7</del>", {"ADL_1": "-60"}),
        ("ADL_1 = -60,5 kNm\nADL_2 = 96,25", {"ADL_1": "-60,5 kNm", "ADL_2": "96,25"}),
        ("[ADL_2; ADL_1] = [96; -60]", {"ADL_1": "-60", "ADL_2": "96"}),
        ("S = [1.8, 0.5; sym, 1]", {"S_11": "1.8", "S_12": "0.5", "S_22": "1"}),
    ],
)
def test_layouts(read, working, sure):
    assert read("Q1", working).sure == sure


@pytest.mark.parametrize(
    "working",
    [
        "AD_1 - ADL_1 = 60",
        "AD - ADL = [60, -96]",
        "$- M_{BC} = 91.7$",
        "2 M_BA = 183",
        "M_BA + M_BC = 0",
        r"$\sum M_B = 0$",
        "M_B = 0 => 5 R = 30",
        "the sum of M_BA = 12",
        "S^-1 = [0.645 -0.32; -0.32 1.16]",
        "adj S = [1 -0.5; -0.5 1.8]",
        "D = [1 -0.5; -0.5 1.8] [60; -96]",
        "D = [1; 2] + [3; 4]",
        "D_1 = 0.5 D_2",
        "D_1 = 1, D_2 = 0",
        "D_1 = ?",
        "ADL = [1, 2, 3, 4]",
        "carry over to M_AB = 27.9",
        "if D_1 = 50",
        "d = 300",
        "Pab²/L² = 75(1)(4)²/5² = 48",
    ],
)
def test_what_only_looks_like_a_value_is_not_taken_for_one(read, working):
    assert read("Q1", working).sure == {}


def test_a_formula_is_placed_by_its_data_whatever_its_result(read):
    assert read("Q1", "Pab²/L² = (75)(2)(3)²/5² = 36").sure == {"FEM_AB": "36"}
    assert read("Q1", "4(2EI)/8 = 7 EI").sure == {"k_BC": "7 EI", "k_CB": "7 EI"}


def test_a_formula_for_the_other_end_than_the_one_named_is_doubted(read):
    assert read("Q1", "at the left end\nPa²b/L² = (75)(2)²(3)/5² = 36").doubted.keys() == {"FEM_BA"}


def test_moments_under_the_heading_of_fixed_end_moments(read):
    found = read("Q2", "Fixed end moments:\nM_BC = -225\nM_CB = 225\nFinal moments\nM_BC = -192")
    assert found.texts == {"FEM_BC": "-225", "FEM_CB": "225", "M_BC": "-192"}


def test_the_constant_of_a_slope_deflection_equation(read):
    assert read("Q2", "M_BC = 0.4EI θ_B + 0.2EI θ_C - 225").sure == {"M0_BC": "-225"}


def test_equations_go_to_the_joints_that_are_named(read):
    found = read(
        "Q2", "ΣM_C = 0\n1.2 θ_C + 0.2 θ_B = -225\nΣM_B = 0\n225 = 1.4 θ_B + 0.3 θ_C\n1.37 θ_B = 262"
    )
    assert found.texts == {
        "S_11": "1.4",
        "S_12": "0.3",
        "S_21": "0.2",
        "S_22": "1.2",
        "b_1": "225",
        "b_2": "-225",
    }


def test_reactions_of_the_released_structure_give_way_to_the_final_ones(read):
    found = read("Q4", "R_By = 30\nR_Ax = -48\nδ10 = 364.8\nX1 = -21.1\nR_By = 36")
    assert found.sure == {"DRL_1": "364.8", "AR_1": "-21.1", "R_By": "36"}


def test_a_table_of_functions_gives_no_values(read):
    assert read("Q8", "Member\tAB\tBC\nM\t39x\t0").texts == {}


def test_a_row_that_lost_a_cell_is_not_trusted(read):
    found = read(
        "Q3", "| | AB | BA | BC | CB |\n|-|-|-|-|-|\n| DF | 0.6 | 0.4 |\n| FEM | -33 | 33 | -72 | 72 |"
    )
    assert found.sure.keys() == {"FEM_AB", "FEM_BA", "FEM_BC", "FEM_CB"}


def test_a_script_with_more_unknowns_than_the_rubric(read, exam_of):
    exam = exam_of("""
  - {id: Q1, marks: 5, method: stiffness, symbols: [EI], coordinates: [B.rz],
     nodes: {A: [0, 0], B: [4, 0], C: [8, 0]}, members: {AB: {EI: EI}, BC: {EI: EI}},
     supports: {A: fixed, B: roller, C: roller}, loads: [{member: BC, wy: -3}]}""")
    assert read("Q1", "S = [2 0.5; 0.5 1]", exam).sure == {
        "S_11": "2",
        "S_12": "0.5",
        "S_21": "0.5",
        "S_22": "1",
    }


SWAY = """
  - {id: Q1, marks: 5, method: moment-distribution, symbols: [EI],
     nodes: {A: [0, 0], B: [0, 4], C: [4, 4]}, members: {AB: {EI: EI}, BC: {EI: EI}},
     supports: {A: fixed, C: roller}, loads: [{member: BC, wy: -7}]}"""


def test_the_two_tables_of_a_frame_that_sways(read, exam_of):
    table = "\tAB\tBA\tBC\nFEM\t{}\nTotal\t{}\n"
    held, swayed = table.format("0\t0\t-14", "4\t8\t-8"), table.format("-70\t-70\t0", "-50\t-30\t30")
    found = read(
        "Q1", f"No sway\n{held}Sway analysis\n{swayed}Final moments\nM_AB = -3.5", exam_of(SWAY)
    ).sure
    assert [found[step] for step in ("FEM_AB", "MI_AB", "FEMII_AB", "MII_AB", "M_AB")] == [
        "0",
        "4",
        "-70",
        "-50",
        "-3.5",
    ]


def test_a_distribution_headed_only_by_its_joints(read):
    found = read("Q3", "\tA\tB\t\tC\nFEM\t-33\t33\t-72\t72\nBal\t\t23.4\t15.6\t\n\t-33\t56.4\t-56.4\t72")
    assert [found.texts[step] for step in ("FEM_BA", "FEM_BC", "BM1_BC", "M_CB")] == [
        "33",
        "-72",
        "15.6",
        "72",
    ]
    assert found.sure == {}


def test_a_truss_table_under_plain_letters(read):
    found = read("Q4", "| Bar | F | u | FuL | F = F + uX |\n|-|-|-|-|-|\n| BC | -36 | -0.6 | 64.8 | -23.3 |")
    assert found.texts == {"N0_BC": "-36", "N1_BC": "-0.6", "N_BC": "-23.3"}


def test_sums_in_the_cells_of_two_tables(read):
    factors = "Joint\tEnd\tK\tΣK\tDF\nB\tBA\t4/6 = 0.667\t1.11\t0.6\n\tBC\t0.444\t\t0.4\n"
    found = read("Q3", f"{factors}\nEnd\tAB\tBA\nFEM\t-33\t33")
    assert found.sure == {
        "k_BA": "0.667",
        "k_BC": "0.444",
        "DF_BA": "0.6",
        "DF_BC": "0.4",
        "FEM_AB": "-33",
        "FEM_BA": "33",
    }


def test_a_raised_point_is_offered_as_a_decimal(read):
    found = read("Q1", r"$ADL_1 = -60 \cdot 04$")
    assert (found.texts, found.sure) == ({"ADL_1": "-60.04"}, {})
