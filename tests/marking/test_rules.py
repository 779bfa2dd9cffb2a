"""The three rules, what "matches" allows, and what earns nothing."""

import pytest

WRONG_SIGN = {"ADL_1": -16, "D_1": 9.6, "M_AB": -32.8, "M_BA": 42.4, "M_BC": -10.4, "M_CB": 24.8}


def formulas(**steps):
    return {"method": "formulas", "formulas": steps}


def test_right_working_earns_every_mark(marked, beam, working):
    result = marked(beam, working)
    assert (result.marks, result.faults) == (10, {})


def test_one_mistake_costs_once(marked, beam, working):
    result = marked(beam, working | WRONG_SIGN)
    assert result.having("wrong") == ["ADL_1"]
    assert result.having("carried") == ["D_1", "M_AB", "M_BA", "M_BC", "M_CB"]
    assert {result[name].caused_by for name in result.having("carried")} == {("ADL_1",)}
    assert result.marks == 8


def test_follow_through_passes_through_steps_that_were_left_blank(marked, beam):
    result = marked(beam, {"ADL_1": -16, "M_AB": -32.8, "R_Ay": 34.4})  # 36 - (-32.8 + 42.4) / 6
    assert result.faults == {"ADL_1": "wrong", "M_AB": "carried", "R_Ay": "carried"}
    assert result["D_1"].verdict == "blank"


def test_a_second_mistake_is_found_behind_the_first(marked, beam, working):
    result = marked(beam, working | WRONG_SIGN | {"M_CB": 28.4})
    assert result.having("wrong") == ["ADL_1", "M_CB"]
    assert result["M_CB"].own == pytest.approx(24.8)


def test_a_miscopied_value_need_not_be_gone_on_with(marked, beam, working):
    result = marked(beam, working | WRONG_SIGN | {"S_11": 1.067})
    assert result.having("wrong") == ["ADL_1", "S_11"]
    assert result["D_1"].caused_by == ("ADL_1",)


def test_a_mistake_is_blamed_only_for_what_it_reaches(marked):
    question = formulas(a="2", b="3", c="a + 0 * b")
    result = marked(question, {"a": 2.5, "b": 3.5, "c": 2.5})
    assert result["c"].caused_by == ("a",)


def test_a_wrong_zero_is_blamed_although_it_has_no_slope(marked):
    result = marked(formulas(a="2", b="7", c="a^2 + b"), {"a": 0, "b": 7, "c": 7})
    assert (result["c"].verdict, result["c"].caused_by) == ("carried", ("a",))


@pytest.mark.parametrize(
    ("reference", "text", "verdict"),
    [
        ("200", "202", "correct"),  # the limit is included
        ("200", "202.1", "wrong"),
        ("2/7", "0.29", "correct"),
        ("2/7", "0.28", "correct"),  # cut off
        ("2/7", "0.27", "wrong"),
        ("2/7", "0.280", "wrong"),  # three figures were claimed
        ("2/7", "0.3", "wrong"),  # one figure buys no slack
        ("12", "11", "wrong"),
        ("-12.9", "-12", "correct"),
        ("6e-10", "0", "wrong"),  # tiny is not zero
        ("6e-10", "6.02e-10", "correct"),
        ("0", "0", "correct"),
        ("0", "0.001", "wrong"),
        ("5", "??", "review"),
        ("5", "", "blank"),
    ],
)
def test_what_matches(marked, reference, text, verdict):
    assert marked(formulas(x=reference), {"x": text})["x"].verdict == verdict


def test_a_zero_is_judged_against_its_neighbours(marked, beam):
    beam["supports"]["C"] = "roller"
    assert marked(beam, {"M_CB": 0.05}).faults == {}
    assert marked(beam, {"M_CB": 2}).faults == {"M_CB": "wrong"}


def test_terms_that_nearly_cancel_excuse_their_own_rounding_and_no_more(marked):
    question = formulas(x="1000/3 - 1000/3.1")  # 333.3 - 322.6 = 10.75
    assert marked(question, {"x": "10.0"}).faults == {}  # 333 - 323
    assert marked(question, {"x": "14.0"}).faults == {"x": "wrong"}


@pytest.mark.parametrize("off", [0.97, 1.03])
@pytest.mark.parametrize("name", ["FEM_AB", "ADL_1", "S_11", "D_1", "M_AB", "M_CB"])
def test_a_slip_of_three_percent_is_wrong_even_with_no_working_shown(marked, beam, working, name, off):
    assert marked(beam, {name: f"{working[name] * off:.4g}"}).faults == {name: "wrong"}


def test_tolerance_and_follow_through_are_set_at_each_level(marked, beam, working):
    beam |= {"follow_through": "50%", "tolerance": "0.1%"}
    beam["steps"] |= {"D": {"marks": 2, "follow_through": "25%"}, "S": {"marks": 2, "tolerance": "5%"}}
    assert marked(beam, working | WRONG_SIGN).marks == pytest.approx(2 + 0 + 2 + 0.5 + 1)
    assert marked(beam, {"S_11": 1.72, "FEM_AB": -36.2}).faults == {"FEM_AB": "wrong"}


def test_where_the_sign_is_ignored_later_steps_use_the_right_one(marked, beam, working):
    beam["steps"]["FEM"] = {"marks": 2, "sign": "ignore"}
    result = marked(beam, {"FEM_AB": 36, "FEM_BA": 36, "FEM_BC": 25, "ADL_1": 11})
    assert result.faults == {"FEM_BC": "wrong", "ADL_1": "carried"}
    assert result["FEM_AB"].value == 36


@pytest.mark.parametrize(
    ("name", "text", "verdict"),
    [
        ("D_1", "-9.6/EI", "correct"),
        ("D_1", "-9.6 EI", "wrong"),
        ("D_1", "9.6/EI ↺", "correct"),
        ("D_1", "-9.6/EI ↺", "correct"),  # the arrow agrees with the sign
        ("D_1", "9.6/EI ↻", "wrong"),
        ("D_1", "-9.6/EI ↻", "review"),
        ("M_AB", "39.2 hogging", "correct"),
        ("M_CB", "15.2 hogging", "correct"),
        ("M_B", "29.6 kNm (hogging)", "correct"),
        ("R_Ay", "37600 N ↑", "correct"),
        ("R_Ay", "37.6 ↓", "wrong"),
        ("R_Ay", "37.6 →", "review"),
        ("R_Ay", "37.6 kNm", "correct"),
    ],
)
def test_factors_senses_and_units(marked, beam, name, text, verdict):
    assert marked(beam, {name: text})[name].verdict == verdict


def test_a_known_ei_may_be_written_left_off_or_put_in(marked, beam):
    beam["symbols"] = {"EI": 20_000}
    for text in ("-9.6/EI", "-9.6", "-0.00048"):
        step = marked(beam, {"D_1": text})["D_1"]
        assert (step.verdict, step.value) == ("correct", pytest.approx(-0.00048))


def test_any_other_missing_symbol_is_a_mistake(marked):
    question = formulas(m="w*L^2/8", y="m*L^2/EI") | {"symbols": ["w", "L", "EI"]}
    assert marked(question, {"m": "L(wL)/8", "y": "0.125 wL^4"}).faults == {}
    assert marked(question, {"m": "wL/8", "y": "wL^3/(8EI)"}).faults == {"m": "wrong", "y": "carried"}


def test_zeros_earn_no_follow_through(marked, beam):
    result = marked(beam, {"S_11": 1.667, "ADL_1": 0, "D_1": 0})
    assert result.faults == {"ADL_1": "wrong", "D_1": "wrong"}


def test_a_zero_that_real_terms_cancel_to_is_carried(marked):
    result = marked(formulas(a="20", b="25.5", c="b - a"), {"a": 25.5, "b": 25.5, "c": 0})
    assert result.faults == {"a": "wrong", "c": "carried"}


def test_a_singular_matrix_earns_no_follow_through(marked, beam):
    beam["supports"]["C"] = "roller"
    result = marked(beam, {"S": "[[1.5, 1.5], [1.5, 1.5]]", "D": "[3.2, 4.1]"})
    assert [result[name].verdict for name in ("D_1", "D_2")] == ["wrong", "wrong"]


def test_follow_through_from_invented_numbers_goes_to_a_person(marked, beam):
    result = marked(beam, {"ADL_1": 10, "S_11": 2, "D_1": -5})
    assert result.faults == {"ADL_1": "wrong", "S_11": "wrong", "D_1": "review"}
    assert (result.marks, result.pending) == (0, 2)


def test_structural_zeros_earn_nothing_and_a_value_there_costs_one_share(marked, beam):
    beam["nodes"] |= {"D": [14, 0]}
    beam["members"] |= {"CD": {"EI": "EI"}}
    beam |= {
        "supports": {"A": "fixed", "B": "roller", "C": "roller", "D": "roller"},
        "marks": 7,
        "steps": {"S": 1},
    }
    assert marked(beam, {"S_13": 0, "S_31": 0}).marks == 0
    assert marked(beam, {"S": "[[1.667, 0.5, 0], [0.5, 2, 0.5], [0, 0.5, 1]]"}).marks == 7
    assert marked(beam, {"S": "[[1.667, 0.5, 0.5], [0.5, 2, 0.5], [0, 0.5, 1]]"}).marks == 6
    assert marked(beam, {"S_13": 0.5}).marks == 0


def test_an_undetermined_force_is_not_marked(marked, beam):
    beam["loads"].append({"node": "B", "fx": 10})
    step = marked(beam, {"R_Ax": -4})["R_Ax"]
    assert (step.verdict, step.expected, step.out_of) == ("review", None, 0)


def test_each_student_is_marked_on_their_own_numbers(marked, beam):
    beam |= {"parameters": {"w": 12, "a": 6}, "nodes": {"A": [0, 0], "B": ["a", 0], "C": ["a + 4", 0]}}
    beam["loads"][0]["wy"] = "-w"
    own = {"w": 6, "a": 8}
    assert marked(beam, {"FEM_BA": 32, "S_11": 1.5, "D_1": -8}, parameters=own).faults == {}
    assert marked(beam, {"FEM_BA": 36}, parameters=own).faults == {"FEM_BA": "wrong"}


@pytest.mark.parametrize("zeros", [{"D_1": 0}, {"ADL_1": 0}])
def test_fixed_end_moments_copied_as_the_answer_earn_nothing(marked, beam, zeros):
    result = marked(beam, {"FEM_AB": -36, "FEM_CB": 20, **zeros, "M_AB": -36, "M_CB": 20})
    assert result.having("wrong") == [*zeros, "M_AB", "M_CB"]
    assert result["M_AB"].mistake is None


def test_back_substitution_in_a_singular_matrix_earns_nothing(marked, beam):
    beam["supports"]["C"] = "roller"
    result = marked(beam, {"ADL": "[16, 20]", "S": "[[1, 0.5], [0.5, 0.25]]", "D": "[-30, 28]"})
    assert result["D_2"].verdict == "wrong"


def test_round_numbers_that_a_known_slip_gives_are_not_invented(marked, beam):
    result = marked(beam, {"FEM_BC": 20, "ADL_1": 56})
    assert result.faults == {"FEM_BC": "wrong", "ADL_1": "carried"}


def test_a_family_of_zeros_is_not_judged_against_the_stiffnesses(marked, beam):
    beam["symbols"] = {"EI": 36_000}
    assert marked(beam, {"AD_1": 60}).faults == {"AD_1": "wrong"}


def test_two_decimals_on_large_values_excuse_no_slip(marked):
    question = formulas(theta="438.81", sway="6754.63", moment="theta/3 - sway/24")  # -135.17
    assert marked(question, {"theta": 438.81, "sway": 6754.63, "moment": -141.8}).faults == {
        "moment": "wrong"
    }


def test_a_value_under_its_other_name_has_the_marks(marked, beam):
    result = marked(beam, {"θ_B": "-9.6/EI"})
    assert (result.marks, result["theta_B"].out_of, "D_1" in result.steps) == (2, 2, False)
    assert marked(beam, {"EIθ_B": -9.6}).marks == 2
    assert marked(beam, {"theta_B": 9.6}).marks == 0


def test_a_value_that_has_marks_of_its_own_is_not_paid_twice(marked, beam):
    assert marked(beam, {"M_BA": 29.6}).marks == 0.5


def test_ea_names_the_symbol_ae(marked):
    question = formulas(k="AE/4") | {"symbols": ["AE"]}
    assert marked(question, {"k": "0.25 EA"}).faults == {}


def test_working_that_is_not_seen_may_have_been_rounded_a_little(marked, beam):
    beam |= {"method": "any", "steps": {"M": 1}}
    beam["loads"][1]["fy"] = -20  # FEM_BC = -10, so D = -15.6/EI, M_AB = -41.2 and M_CB = 2.2
    assert marked(beam, {"M_AB": -41.2, "M_CB": 2.31}).faults == {}
    assert marked(beam, {"M_AB": -42.2, "M_CB": 2.61}).faults == {"M_AB": "wrong", "M_CB": "wrong"}


def test_a_figure_written_short_on_both_sides_of_a_matrix_may_be_kept_in_full(marked, beam):
    beam["supports"]["C"] = "roller"
    beam["nodes"]["C"], beam["loads"][1]["at"] = [12, 0], 3  # S = [[4, 1], [1, 2]] / 3, and FEM_CB = 30
    result = marked(beam, {"ADL": "[-6, 30]", "S": "[[1.333, 0.3], [0.3, 0.6667]]", "D": "[18.00, -54.00]"})
    assert result.having("wrong") == ["ADL_1", "S_12"]
    assert [result[name].caused_by for name in ("D_1", "D_2")] == [("ADL_1",)] * 2
