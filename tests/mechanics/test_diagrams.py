from fractions import Fraction

import pytest

from grader.mechanics.diagrams import axial_force, bending_moment, displacements
from grader.mechanics.structure import Member, Node, PointLoad, SpreadLoad
from grader.working.expr import ZERO, as_expr
from grader.working.floats import numbers

L, EI, W, P = 8, 500, 6, 30
STILL = (ZERO, ZERO)


def member(x=L, y=0):
    return Member("AB", Node("A", ZERO, ZERO), Node("B", as_expr(x), as_expr(y)), as_expr(EI), None)


def spread(on, start=0, end=L, **intensities):
    pairs = {axis: tuple(map(as_expr, pair)) for axis, pair in intensities.items()}
    return SpreadLoad(on, as_expr(start), as_expr(end), **pairs)


def simply_supported(load):
    return bending_moment(load.member, [load], ZERO, ZERO)


def peaks(curve):
    return [(s.x, s.value) for s in curve.measured(numbers()).key_stations() if s.is_peak]


def test_a_uniform_load_on_a_simple_span():
    moment = simply_supported(spread(beam := member(), wy=(-W, -W)))
    assert peaks(moment) == [pytest.approx((L / 2, W * L**2 / 8))]
    shear = moment.slope().measured(numbers()).key_stations()
    assert [s.value for s in shear] == pytest.approx([W * L / 2, -W * L / 2])
    (lowest,) = displacements(beam, moment, STILL, STILL)[1].measured(numbers()).turning_points()
    assert (lowest.x, lowest.value) == pytest.approx((L / 2, -5 * W * L**4 / (384 * EI)))


def test_a_triangular_load_peaks_at_the_span_over_root_three():
    moment = simply_supported(spread(member(), wy=(0, -W)))
    assert peaks(moment) == [pytest.approx((L / 3**0.5, W * L**2 / (9 * 3**0.5)))]


def test_a_load_over_half_the_span():
    moment = simply_supported(spread(member(), 0, L // 2, wy=(-W, -W)))
    assert peaks(moment) == [pytest.approx((3 * L / 8, 9 * W * L**2 / 128))]
    assert moment.measured(numbers()).at(3 * L / 4) == pytest.approx(W * L / 8 * L / 4)


def test_shear_jumps_under_a_point_load():
    moment = simply_supported(PointLoad(member(), as_expr(2), fy=as_expr(-P)))
    assert moment.measured(numbers()).at(2) == pytest.approx(P * 2 * 6 / L)
    shear = moment.slope().measured(numbers()).key_stations()
    assert [(s.x, s.value) for s in shear] == [(0, 22.5), (2, 22.5), (2, -7.5), (8, -7.5)]


def test_moment_jumps_under_a_couple():
    moment = simply_supported(PointLoad(member(), as_expr(2), mz=as_expr(16)))
    assert [s.value for s in moment.measured(numbers()).key_stations()] == [0, 4, -12, 0]


def test_a_fixed_ended_beam_deflects_most_under_its_load():
    beam, fixing = member(), as_expr(Fraction(P * L, 8))
    moment = bending_moment(beam, [PointLoad(beam, as_expr(4), fy=as_expr(-P))], fixing, -fixing)
    deflection = displacements(beam, moment, STILL, STILL)[1].measured(numbers())
    assert [(s.x, s.value) for s in deflection.turning_points()] == [
        pytest.approx((4, -P * L**3 / (192 * EI)))
    ]
    assert deflection.slope().at(L) == pytest.approx(0, abs=1e-12)


def test_a_rafter_takes_its_weight_partly_along_its_length():
    load = spread(rafter := member(4, 3), 0, 5, wy=(-W, -W))
    assert peaks(simply_supported(load)) == [pytest.approx((2.5, 0.8 * W * 25 / 8))]
    tension = axial_force(rafter, [load], as_expr(-3 * W)).measured(numbers())
    assert [s.value for s in tension.key_stations()] == pytest.approx([-3 * W, 0])
