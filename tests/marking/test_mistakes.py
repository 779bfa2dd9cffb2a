import pytest


@pytest.mark.parametrize(
    ("answers", "name"),
    [
        ({"ADL_1": -16}, "sign"),
        ({"FEM_BA": 360}, "power-of-ten"),
        ({"FEM_BA": "36 Nm"}, "unit"),
        ({"D_1": -6.9}, "transposed-digits"),
        ({"ADL_1": 36}, "term-left-out"),
        ({"ADL_1": 56}, "term-sign"),
        ({"FEM_BA": 54}, "wrong-formula"),  # wL²/8
        ({"k_BA": 0.5}, "wrong-formula"),  # 3EI/L
        ({"ADL_1": 34}, "wrong-formula"),  # wL²/8, in a step that was not written
        ({"ADL_1": 23.7}, None),
    ],
)
def test_a_mistake_is_named_only_where_a_known_one_fits(marked, beam, answers, name):
    ((step, _),) = answers.items()
    result = marked(beam, answers)[step]
    assert (result.verdict, result.mistake and result.mistake.name) == ("wrong", name)


def test_the_ends_of_a_point_load_swapped(marked, beam):
    beam["loads"][1]["at"] = 1  # Pab²/L² = 22.5 and Pa²b/L² = 7.5
    assert marked(beam, {"FEM_BC": -7.5})["FEM_BC"].mistake.name == "ends-swapped"


def test_a_missing_symbol_is_named(marked):
    question = {"method": "formulas", "symbols": ["w", "L"], "formulas": {"m": "w*L^2/8"}}
    mistake = marked(question, {"m": "wL/8"})["m"].mistake
    assert (mistake.name, mistake.sentence) == ("symbol-missing", "m lacks a factor L: you wrote wL/8.")


def test_the_sentence_has_the_students_own_numbers_and_the_hint_has_none(marked, beam):
    mistake = marked(beam, {"FEM_BA": 42, "ADL_1": -22})["ADL_1"].mistake
    assert mistake.sentence == "ADL_1 has the wrong sign: 42 − 20 is +22."
    assert mistake.hint == "ADL_1 has the wrong sign."
