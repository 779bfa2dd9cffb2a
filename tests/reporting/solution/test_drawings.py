from itertools import combinations
from xml.etree import ElementTree

import pytest

from grader.reporting.drawing import axial_svg, deflection_svg, moment_svg, shear_svg, structure_svg
from grader.reporting.drawing import loads as loads_drawing
from grader.reporting.drawing import unknowns as unknowns_drawing
from grader.reporting.drawing.curves import curves_of
from grader.reporting.drawing.deflection import deflection_canvas
from grader.reporting.drawing.forces import axial_canvas, moment_canvas, shear_canvas
from grader.reporting.drawing.pens import LOAD, SPREAD
from grader.reporting.drawing.structure import structure_canvas
from grader.reporting.drawing.values import Values

STRUCTURES = ["letters", "spans", "truss", "frame", "storeys", "gable", "propped"]


def words(svg):
    return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def arrows_of(monkeypatch, module, question):
    drawn = []
    monkeypatch.setattr(module, "arrow", lambda canvas, pen, shaft: drawn.append((pen, shaft)))
    structure_canvas(question, None, question.route)
    return drawn


def heading(shaft):
    way = (shaft[-1] - shaft[0]) / abs(shaft[-1] - shaft[0])
    return complex(round(way.real, 3), round(way.imag, 3))


def is_anticlockwise(shaft):
    return ((shaft[2] - shaft[1]) / (shaft[1] - shaft[0])).imag > 0


@pytest.mark.parametrize("id", STRUCTURES)
def test_the_curves_end_at_the_steps_of_the_working(exam, id):
    question = exam.question(id)
    curves, value, steps = curves_of(question.route), Values(question), question.working.steps
    for member in question.structure.members.values():
        start, end = member.ends
        shear, tension = (each[member].measured(value) for each in (curves.shears, curves.tensions))
        assert shear.at(1e-12) == pytest.approx(value(steps[f"V_{start.name}"]), abs=1e-7)
        assert shear.at(shear.length) == pytest.approx(-value(steps[f"V_{end.name}"]), abs=1e-7)
        assert tension.at(shear.length) == pytest.approx(value(steps[f"N_{end.name}"]), abs=1e-7)
        slope = curves.displacements[member][1].measured(value).slope()
        for near, x in ((start, 1e-12), (end, shear.length)):
            if near.is_rigid:
                assert slope.at(x) == pytest.approx(
                    curves.turn * value(steps[f"theta_{near.near}"]), abs=1e-8
                )


@pytest.mark.parametrize("id", STRUCTURES)
def test_no_label_lies_on_another(exam, id):
    question, route = exam.question(id), exam.question(id).route
    wrong = {name: -question.numbers()(step) for name, step in question.working.steps.items()}
    canvases = [structure_canvas(question, None, route), moment_canvas(question, route, None, wrong)]
    canvases += [draw(question, route, None) for draw in (shear_canvas, axial_canvas, deflection_canvas)]
    for canvas in filter(None, canvases):
        canvas.svg()
        for (a, here), (b, there) in combinations(canvas.placed, 2):
            apart, reach = here - there, a.half + b.half
            assert abs(apart.real) >= reach.real or abs(apart.imag) >= reach.imag, (a.text, b.text)


def test_the_key_values_of_a_propped_cantilever(exam):
    question = exam.question("propped")  # wL²/8, 9wL²/128, 5wL/8, 3wL/8 and wL⁴/185EI
    assert {"54", "30.38"} <= {*words(moment_svg(question, question.route))}
    assert {"45", "−27"} <= {*words(shear_svg(question, question.route))}
    assert "84.2/EI ↓" in words(deflection_svg(question, question.route))
    assert axial_svg(question, question.route) == ""
    assert "80" in words(moment_svg(question, question.route, {"w": 10, "span": 8}))


def test_symbols_are_labelled_as_symbols(exam):
    spans = exam.question("spans")
    assert {"wL²/8", "9wL²/128"} <= {*words(moment_svg(spans, spans.route))}
    assert {"w", "P", "L", "L − a", "a", "2 EI"} <= {*words(structure_svg(exam.question("letters")))}


def test_hogging_is_drawn_above_a_beam_and_sagging_below(exam):
    question = exam.question("propped")
    canvas = moment_canvas(question, question.route, None, {})
    canvas.settle()
    heights = {label.text: label.beside.imag for label, _ in canvas.placed}
    assert heights["54"] > 0 > heights["30.38"]


@pytest.mark.parametrize("student", [{"M_AB": 36.0}, {"M_A": 36.0}])
def test_a_students_moment_is_drawn_dashed_over_the_right_one(exam, student):
    question = exam.question("propped")
    canvas = moment_canvas(question, question.route, None, student)
    assert "stroke-dasharray" in canvas.svg()
    (theirs,) = [label for label, _ in canvas.placed if label.text == "(36)"]
    assert theirs.beside.imag < 0  # clockwise on a left-hand end is sagging


@pytest.mark.parametrize("value", [1e300, float("nan"), float("inf")])
def test_a_wild_moment_leaves_the_drawing_its_size(exam, value):
    question = exam.question("propped")
    sheet = ElementTree.fromstring(moment_svg(question, question.route, None, {"M_AB": value}))
    assert float(sheet.get("height")) < 300


def test_loads_point_the_way_that_they_act(exam, monkeypatch):
    drawn = arrows_of(monkeypatch, loads_drawing, exam.question("storeys"))
    assert [heading(shaft) for pen, shaft in drawn if pen == LOAD] == [1, 1]
    assert {heading(shaft) for pen, shaft in drawn if pen == SPREAD} == {-1j}
    drawn = arrows_of(monkeypatch, loads_drawing, exam.question("gable"))
    # CB runs up and to the left, so its local y points down and to the left.
    assert {heading(shaft) for pen, shaft in drawn if pen == SPREAD} == {1, -1j, -0.342 - 0.94j}
    drawn = arrows_of(monkeypatch, loads_drawing, exam.question("frame"))
    assert [is_anticlockwise(shaft) for _, shaft in drawn if len(shaft) > 2] == [True, True]


def test_unknowns_point_the_way_that_is_positive(exam, monkeypatch):
    rotations = arrows_of(monkeypatch, unknowns_drawing, exam.question("letters"))
    assert [is_anticlockwise(shaft) for _, shaft in rotations] == [False, False]
    sagging = arrows_of(monkeypatch, unknowns_drawing, exam.question("spans"))
    left, right = sorted((shaft for _, shaft in sagging), key=lambda shaft: shaft[10].real)
    assert is_anticlockwise(left) and not is_anticlockwise(right)


def test_a_question_paper_gives_nothing_away(exam):
    question = exam.question("frame")
    assert "1" in words(structure_svg(question))
    plain = words(structure_svg(question, {"P": 41.5}, coordinates=False))
    assert "1" not in plain and "41.5 kN, 1 m from C" in plain


def test_an_undetermined_force_is_not_drawn_as_zero(exam):
    question = exam.question("held")
    assert words(axial_svg(question, question.route)).count("undetermined") == 2
