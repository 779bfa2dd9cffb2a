import dataclasses

import pytest

from grader.notation.values import read_array


def script(body):
    return "student: 007\nname: No\nanswers:\n  Q1:\n" + "".join(f"    {line}\n" for line in body.split("\n"))


@pytest.mark.parametrize(
    "text",
    [
        *(
            "007",
            "no",
            "1e3",
            "1:30",
            "0.50",
            "??",
            "?",
            "-",
            "- 5",
            "12,5 kN",
            "'-5",
            "*5",
            "!5",
            "&5",
            "@",
            "%",
        ),
        *(
            "EI [[1, 2], [3, 4]]",
            "[1, 2]/EI",
            "[[1, 2], [3, 4]] kN",
            "[12,5; 3,5]",
            "{4, 2}",
            "[1, 2",
            ">5 kN",
        ),
        *('5"', "about: 5", r"\frac{1}{2}", "−17.5", "[" * 5000),
    ],
    ids=lambda text: text[:20],
)
def test_an_unquoted_value_is_kept_as_written_and_spoils_no_other(desk, text):
    batch = desk.read("a.yaml", script(f"load: {text}\nreaction: 6.25  # half"))
    assert desk.written(batch) == {"007": {"Q1.load": text, "Q1.reaction": "6.25"}}
    assert batch.scripts[0].name == "No"
    assert [place.where for place in batch.scripts[0].answers["Q1"].places] == ["line 5", "line 6"]


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        ("S:\n- [1, 2]\n- [3, 4]", [["1", "2"], ["3", "4"]]),
        ("S:\n- 12,5\n- 3,25", [["12,5", "3,25"]]),
        ("S: ['80,000', '1.5']", [["80,000", "1.5"]]),
        ("S:\n- ['1', '']\n- ['', '4']", [["1", ""], ["", "4"]]),
        ("S: [1, null, 3]", [["1", "", "3"]]),
        ("S: [[1, 2],  # first row\n    [3, 4]]", [["1", "2"], ["3", "4"]]),
    ],
)
def test_a_list_becomes_text_that_gives_back_its_entries(desk, body, rows):
    assert read_array(desk.written(desk.read("a.yaml", script(body)))["007"]["Q1.S"]) == rows


@pytest.mark.parametrize(
    ("question", "values"),
    [
        ("{load: 12,5, reaction: 6,25 kN}", {"load": "12,5", "reaction": "6,25 kN"}),
        ("{S: EI [[1, 2], [3, 4]], kl_AB[3,2]: 4}", {"S": "EI [[1, 2], [3, 4]]", "kl_AB[3,2]": "4"}),
        ("{load:12, sag:3}", {"load": "12", "sag": "3"}),
        ("\n    kl_AB[3,2]: 4", {"kl_AB[3,2]": "4"}),
        ("\n    load:12\n    sag: 3", {"load": "12", "sag": "3"}),
        ("\n    load:12\n    sag:3", {"load": "12", "sag": "3"}),
        ("\n    load = 12\n    sag = 3", {"load": "12", "sag": "3"}),
        ("\n\tload: 12\n\tsag: 3", {"load": "12", "sag": "3"}),
        ("\n  - load: 12\n  - sag: 3", {"load": "12", "sag": "3"}),
        ("\n    <<: {load: 1, sag: 3}\n    load: 12", {"load": "12", "sag": "3"}),
    ],
)
def test_ways_to_lay_out_a_question(desk, question, values):
    batch = desk.read("a.yaml", f"student: 1\nanswers:\n  Q1: {question}\n")
    assert desk.written(batch) == {"1": {f"Q1.{label}": text for label, text in values.items()}}


def test_json_keeps_its_digits_and_may_hold_a_class(desk):
    one = r'{"student":"1","name":"Zo\u00eb \ud83d\ude00","answers":{"q1":{"load":12.50,"sag":null}}}'
    batch = desk.read(
        "class.dat", f'[\n\t{one},\n\t{{"student": 2, "answers": {{"Q 2": {{"ratio": 1e3}}}}}}]'
    )
    assert desk.written(batch) == {"1": {"Q1.load": "12.50"}, "2": {"Q2.ratio": "1e3"}}
    assert batch.scripts[0].name == "Zoë 😀"


def test_a_key_given_two_values_is_a_doubt(desk):
    (read,) = desk.read("a.yaml", script("load: 12\nsag: 3\nload: 13\nsag: 3")).scripts
    assert list(desk.doubts(read)) == ["Q1.load"]
    assert "13 (line 7)" in desk.doubts(read)["Q1.load"].reason


def test_a_key_that_is_no_question_is_reported_with_its_nearest(desk):
    batch = desk.read("a.yaml", "student: 1\nanswers:\n  3: An essay\n  Q2: {ratio: 1}\n  Q11: {load: 1}\n")
    assert desk.written(batch) == {"1": {"Q3.text": "An essay", "Q2.ratio": "1"}}
    assert batch.notices == ["a.yaml, line 5: 'Q11' is not a question; did you mean Q1?"]
    assert "Q11" in batch.scripts[0].notes[0]


def test_stated_redundants_are_no_values(desk):
    answer = desk.read("a.yaml", script("redundants: [c.rz, -B.y]\nload: 1")).scripts[0].answers["Q1"]
    assert (answer.redundants, answer.labels) == (("c.rz", "-B.y"), ("load",))


@pytest.mark.parametrize(("body", "mark"), [("load: 12,5", ","), ("load: 12.5", "."), ("load: 29,000", None)])
def test_the_decimal_mark_is_judged_without_the_essay(desk, body, mark):
    batch = desk.read("a.yaml", script(body) + "  Q3: {text: 'See 2,5 and 3.5'}\n")
    assert batch.scripts[0].decimal_mark == mark


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (script("load: 1\n    sag: 2"), "line 6"),
        ("format: 1\ntitle: T\nquestions: []", "a rubric"),
        ("student: 1\nanswers: {Q1: {load: 1}}\nstudent: 2", "names 2 students"),
        ("student: 1\nanswrs: {Q1: {load: 1}}", "did you mean answers?"),
        ("just words", "no answers"),
        ("# nothing", "holds no script"),
        ("  \n", "empty"),
    ],
)
def test_a_bad_script_is_refused_with_its_cause(desk, content, cause):
    batch = desk.read("a.yaml", content)
    assert not batch.scripts
    assert cause in batch.refusals[0].cause


def test_a_json_number_keeps_its_size_under_a_decimal_comma(desk):
    desk.exam = dataclasses.replace(desk.exam, decimal_mark=",")
    batch = desk.read("a.json", '{"student": "1", "answers": {"Q1": {"load": 9.375, "sag": "1.250 mm"}}}')
    assert desk.written(batch) == {"1": {"Q1.load": "9,375", "Q1.sag": "1.250 mm"}}
