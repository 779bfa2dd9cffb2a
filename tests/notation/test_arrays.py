import pytest

from grader.notation.quantity import Units
from grader.notation.values import Context, Unreadable, evaluate, read_array, read_value

AT = {"EI": 10, "L": 2, "m": 3}


def readings(text, mark=None):
    context = Context(("EI", "L"), Units("kN", "m"), None, mark)
    return [
        [read_value(entry, context) if entry else None for entry in row] for row in read_array(text, mark)
    ]


def values(text, mark=None):
    return [[entry and round(evaluate(entry.tree, AT), 9) for entry in row] for row in readings(text, mark)]


SQUARE = [[1, -2], [3, 4.5]]
ARRAYS = [
    (
        SQUARE,
        ["[[1, -2], [3, 4.5]]", "[[1,-2],[3,4.5]]", "[1 -2; 3 4.5]", "[1, −2; 3, 4.5]", "[1 -2\n3 4.5]"],
    ),
    (SQUARE, ["{{1, -2}, {3, 4.5}}", "((1, -2), (3, 4.5))", "[1 -2] [3 4.5]", "[[1 -2]\n [3 4.5]]"]),
    (SQUARE, ["[S] = [1, -2; 3, 4.5]", "[1 3; -2 4.5]^T", "[[1; -2]; [3; 4,5]]", "[1 -2; 3 4,5]"]),
    (SQUARE, [r"\begin{bmatrix} 1 & -2 \\ 3 & \frac{9}{2} \\ \end{bmatrix}", "[1\t-2\n3\t4.5]"]),
    (SQUARE, [r"$S = \left[\begin{array}{cc} 1 & -2 \\ 3 & 4.5 \end{array}\right]$"]),
    (SQUARE, ["EI [[0.1, -0.2], [0.3, 0.45]]", "1/EI [10 -20; 30 45]", "EI/L [0.2 -0.4; 0.6 0.9]"]),
    (SQUARE, ["[10 -20; 30 45]/EI", "[.1 -.2; .3 .45] EI", "10^3 [1 -2; 3 4.5] N", "-[-1 2; -3 -4.5]"]),
    (SQUARE, [r"\frac{1}{EI}\begin{pmatrix}10&-20\\30&45\end{pmatrix}", "(1/2) × [2 -4; 6 9]"]),
    (SQUARE, ["[100 -200; 300 450] × 10^-2", "[100 -200; 300 450] 10⁻²", "[100 -200; 300 450] cm"]),
    ([[1.5, -2]], ["[1.5, -2]", "{1.5; -2}", "(1.5, -2)", "(1.5 -2)^T", "[1.5 -2]ᵀ", "[[1.5], [-2]]"]),
    (
        [[1.5, -2]],
        ["[1,5; -2]", "[1,5, -2]", "[1,5 -2]", "[1.5 kN, -2000 N]", "[1.5 kN -2 kN]", "[1 1/2, -2]"],
    ),
    ([[1.5, -2]], [r"\{1.5, -2\}^{T}", r"\begin{Bmatrix}1.5\\-2\end{Bmatrix} \text{kN}", "[3/2,\n-2]"]),
    (
        [[1.5, -2]],
        ["10^{-2} [150, -200]", "1/EI [15, -20] kN", "[1.5 -2]'", "{D} = {1.5, -2}", "[3 / 2  -2]"],
    ),
    ([[1.5, -2]], ["[0.15 EI -0.2 EI]", "[1 + 0.5, -2]", "[2 + 1, -4]/2", "[3000/2, -2000] N", "[1.5,-2,]"]),
    ([[1.5, -2]], ["1/EI [15 kN, -20 kN]", "10^3 [1.5 N, -2 N]", "[30 -40] 1/2 /EI"]),
    ([[4, 2], [None, 6]], ["[[4, 2], [6]]", "[4 2; sym 6]", "[[4, 2], [, 6]]", "[4, 2; symm., 6]"]),
    ([[4, None], [2, 6]], ["[[4], [2, 6]]", r"\begin{bmatrix}4 & \text{sym}\\2 & 6\end{bmatrix}"]),
    ([[1, 2, 3], [None, 4, 5], [None, None, 6]], ["[1 2 3; 4 5; sym 6]"]),
    ([[7]], ["[7]", "[[7]]", "EI [0.7]", "{7}"]),
]


@pytest.mark.parametrize(("text", "expected"), [(text, rows) for rows, texts in ARRAYS for text in texts])
def test_arrays(text, expected):
    assert values(text) == expected


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [
        ("[1,5; 2,5]", ",", [[1.5, 2.5]]),
        ("[1,5; 2,5]", ".", [[1, 5], [2, 5]]),
        ("[0,4]", None, [[0, 4]]),
        ("[1,5 2,5; 3,5 4]", ",", [[1.5, 2.5], [3.5, 4]]),
        ("[729,000, 1,895,400]", ".", [[729000, 1895400]]),
        ("[729,000 1,895.4]", ".", [[729000, 1895.4]]),
        ("[1,000; 2,000]", ".", [[1000, 2000]]),
        ("[50,100]", ".", [[50, 100]]),
        ("[1,2, 3]", ".", [[1, 2, 3]]),
        ("[14 062.5, 2]", ".", [[14062.5, 2]]),
    ],
)
def test_commas_follow_the_decimal_mark(text, mark, expected):
    assert values(text, mark) == expected


@pytest.mark.parametrize(
    "text", ["EI [1.24, 2]", "0.5 [1.24, 2]", "2EI/L [1.24, 2] kN", "[1.24, 2]/3", "10^3 [1.24, 2]"]
)
def test_an_entry_keeps_its_own_digits(text):
    first = readings(text)[0][0]
    assert (first.grain, first.figures) == (pytest.approx(1 / 124), 3)


def test_an_entry_keeps_its_sense_under_a_factor():
    assert [entry.sense for entry in readings("10^3 [1.5 kN ↑, 2 (C)]")[0]] == ["up", "compression"]


@pytest.mark.parametrize(
    "text",
    [
        "5",
        "12,5",
        "(12,5)",
        "(1/2) L",
        "5 (C)",
        "12 [kN m]",
        r"\frac{w L}{8}",
        "2[3 + 4]",
        "10^{-3}",
        "[1, 2",
        "L(w L + 2 P)",
    ],
)
def test_a_single_value_is_no_array(text):
    assert read_array(text) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[1,5; 2,5]", "ambiguous"), ("[" * 5000, "nest"), ("[" + "1, " * 100_000 + "]", "characters")],
    ids=["commas", "nesting", "length"],
)
def test_refusals(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read_array(text)
