"""Scripts written to two decimals, in which a number under 1 keeps only two figures."""

import pytest


def portal(method, left, width, right, beam, loads):
    return {
        "method": method,
        "units": {"force": "kN", "length": "m"},
        "symbols": ["EI"],
        "nodes": {"A": [0, -left], "B": [0, 0], "C": [width, 0], "D": [width, -right]},
        "members": {"AB": {"EI": "EI"}, "BC": {"EI": beam}, "CD": {"EI": "EI"}},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": loads,
        "coordinates": ["B.rz", "C.rz", "B.x"],
    }


@pytest.mark.parametrize(
    ("stress", "verdict"),
    [("7200.00", "correct"), ("6923.08", "correct"), ("6428.57", "wrong")],  # 900 over 0.125, 0.13 and 0.14
)
def test_a_skipped_step_may_have_been_taken_to_two_decimals(marked, stress, verdict):
    question = {
        "method": "formulas",
        "parameters": {"b": 0.25, "d": 0.5},
        "formulas": {"area": "b*d", "stress": "900/area"},
    }
    assert marked(question, {"stress": stress})["stress"].verdict == verdict


@pytest.mark.parametrize(("sway", "faults"), [("138.34", {}), ("158.34", {"Delta_1": "wrong"})])
def test_a_skipped_coefficient_may_be_one_out_in_its_second_decimal(marked, sway, faults):
    """S_33 is 0.2835, but with 0.38 for 6/4² it is 0.76/4 + 0.48/5, or 0.29. The unknowns solve
    2 θB + 0.5 θC - 0.38 Δ = 31.5, 0.5 θB + 1.8 θC - 0.24 Δ = -10.5 and -0.38 θB - 0.24 θC + 0.29 Δ = 24."""
    loads = [{"member": "BC", "at": 1, "fy": -56}, {"node": "B", "fx": 24}]
    answers = {"FEM_BC": "-31.50", "FEM_CB": "10.50", "theta_B": "41.78", "theta_C": "1.01", "Delta_1": sway}
    assert marked(portal("slope-deflection", 4, 4, 5, "EI", loads), answers).faults == faults


@pytest.mark.parametrize(("moment", "verdict"), [("-17.77", "correct"), ("-16.17", "wrong")])
def test_the_share_of_an_arbitrary_sway_is_rounded_at_the_students_own_scale(marked, moment, verdict):
    """23.79/110.01 is 0.2163. Taken as 0.22, M_DC is -52.90 + 0.22 (159.67) = -17.77; as 0.23, -16.17."""
    loads = [{"member": "BC", "wy": -39}, {"member": "BC", "at": 5, "fy": -100}, {"node": "B", "fx": 16}]
    ends = "AB", "BA", "BC", "CB", "CD", "DC"
    rows = {
        "MI": "26.19 52.38 -53.07 106.40 -105.77 -52.90",
        "FEMII": "-50.00 -50.00 0 0 -200.00 -200.00",
        "MII": "-51.39 -52.62 52.62 118.33 -118.33 -159.67",
    }
    answers = {
        f"{family}_{end}": text
        for family, row in rows.items()
        for end, text in zip(ends, row.split(), strict=True)
    }
    answers |= {"RI": "23.79", "RII": "110.01", "M_DC": moment}
    assert marked(portal("moment-distribution", 6, 6, 3, "3 EI", loads), answers)["M_DC"].verdict == verdict


@pytest.mark.parametrize(("balance", "verdict"), [("-11.87", "correct"), ("-12.20", "wrong")])
def test_a_value_that_rounds_to_the_reference_may_be_kept_in_full(marked, balance, verdict):
    """The factor is exactly 0.4, but 0.17/0.42 is 0.4048, and that times -29.33 is -11.87."""
    formulas = {"near": "1/6", "far": "1/4", "factor": "near/(near + far)", "balance": "-29.33*factor"}
    answers = {"near": "0.17", "far": "0.25", "factor": "0.40", "balance": balance}
    assert marked({"method": "formulas", "formulas": formulas}, answers)["balance"].verdict == verdict
