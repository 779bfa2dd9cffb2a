"""Each method as a student works it, clockwise positive, sharing no arithmetic with the product."""

import itertools

import numpy as np

from benchmarks.students import problems


def _solved(matrix, right):
    return np.linalg.lstsq(np.array(matrix), np.array(right), rcond=1e-14)[0]


def _unknowns(hand, names, matrix, right):
    return [
        hand.put(name, value, final=True) for name, value in zip(names, _solved(matrix, right), strict=True)
    ]


def _fixed_end_moments(hand, spans):
    fem = {}
    for span in spans:
        for end, moment in zip((span.name, span.name[::-1]), span.fixed_end_moments(hand), strict=True):
            fem[end] = hand.put(f"FEM_{end}", moment)
    return fem


def _beam_reactions(hand, spans, moments):
    reactions = {}
    for span in spans:
        shear = hand.part((moments[span.name] + moments[span.name[::-1]]) / span.length)
        for node, simple, sign in zip(span.name, span.simple_reactions(hand), (-1, 1), strict=True):
            reactions[node] = reactions.get(node, 0) + simple + sign * shear
    for node, reaction in reactions.items():
        hand.put(f"R_{node}y", reaction, final=True)


def stiffness_beam(hand, spans):
    fem, joints = _fixed_end_moments(hand, spans), [span.far for span in spans]
    k = [hand.put(f"k_{span.name}", 4 * span.ei / span.length) for span in spans]
    adl = [
        hand.put(f"ADL_{i + 1}", sum(m for end, m in fem.items() if end[0] == node))
        for i, node in enumerate(joints)
    ]
    s = hand.symmetric(
        "S", lambda i, j: sum(k[i : i + 2]) if i == j else k[j] / 2 * (j == i + 1), len(joints)
    )
    d = _unknowns(hand, [f"D_{i + 1}" for i in range(len(joints))], s, [-action for action in adl])
    turn, moments = dict(zip(joints, d, strict=True)) | {"A": 0}, {}
    for span, stiffness in zip(spans, k, strict=True):
        for end in (span.name, span.name[::-1]):
            moment = fem[end] + hand.part(stiffness * turn[end[0]]) + hand.part(stiffness / 2 * turn[end[1]])
            moments[end] = hand.put(f"M_{end}", moment, final=True)
    _beam_reactions(hand, spans, moments)


def stiffness_truss(hand, problem):
    bars, load = problem
    ad = [hand.put(f"AD_{j + 1}", force) for j, force in enumerate(load)]
    amd = [
        [
            hand.put(f"AMD_{m + 1}{j + 1}", bar.ea / bar.length * hand.part(c))
            for j, c in enumerate((bar.cos, bar.sin))
        ]
        for m, bar in enumerate(bars)
    ]

    def entry(i, j):
        return sum(
            hand.part(row[i] * row[j] * bar.length / bar.ea) for row, bar in zip(amd, bars, strict=True)
        )

    d = _unknowns(hand, ["D_1", "D_2"], hand.symmetric("S", entry, 2), ad)
    for m, row in enumerate(amd):
        hand.put(f"AM_{m + 1}", hand.part(row[0] * d[0]) + hand.part(row[1] * d[1]), final=True)


def direct_stiffness(hand, problem):
    bars, load = problem
    blocks, data = [], []
    for bar in bars:
        k = hand.put(f"kl_{bar.name}[3,3]", bar.ea / bar.length)
        c = [hand.put(f"T_{bar.name}[3,{j}]", part) for j, part in ((3, bar.cos), (4, bar.sin))]
        pairs = ((0, 0), (0, 1), (1, 1))
        blocks.append(
            {(i, j): hand.put(f"kg_{bar.name}[{i + 3},{j + 3}]", k * c[i] * c[j]) for i, j in pairs}
        )
        data.append((k, c))
    s = hand.symmetric("S", lambda i, j: sum(block[i, j] for block in blocks), 2)
    d = _unknowns(hand, ["D_1", "D_2"], s, load)
    for bar, (k, c) in zip(bars, data, strict=True):
        hand.put(f"q_{bar.name}[3]", k * (hand.part(c[0] * d[0]) + hand.part(c[1] * d[1])), final=True)


def _portal_members(frame):
    """For each member: its name, its EI/L, and its chord rotation for a unit sway."""
    legs = ("AB", 1 / frame.left, 1 / frame.left), ("CD", 1 / frame.right, 1 / frame.right)
    return [legs[0], ("BC", frame.beam.ei / frame.beam.length, 0), legs[1]]


def slope_deflection(hand, frame):
    fem, equations = _fixed_end_moments(hand, [frame.beam]), {}
    for name, stiffness, chord in _portal_members(frame):
        for end in (name, name[::-1]):
            factors = [4 * (end[0] == node) + 2 * (end[1] == node) for node in "BC"] + [-6 * chord]
            equations[end] = np.array([hand.part(factor * stiffness) for factor in factors])
    shear = (
        -(equations["AB"] + equations["BA"]) / frame.left - (equations["CD"] + equations["DC"]) / frame.right
    )
    rows = [equations["BA"] + equations["BC"], equations["CB"] + equations["CD"], shear]
    s = hand.symmetric("S", lambda i, j: rows[i][j], 3)
    b = [hand.put(f"b_{i + 1}", value) for i, value in enumerate((-fem["BC"], -fem["CB"], frame.push))]
    unknowns = _unknowns(hand, ["theta_B", "theta_C", "Delta_1"], s, b)
    for end, factors in equations.items():
        hand.put(f"M_{end}", fem.get(end, 0) + sum(map(hand.part, factors * unknowns)), final=True)


def reduced_stiffness(hand, frame):
    fem, ends, kr, td = _fixed_end_moments(hand, [frame.beam]), [], np.zeros((6, 6)), []
    for name, stiffness, chord in _portal_members(frame):
        r = len(ends)
        ends += [name, name[::-1]]
        for i, j, factor in ((r, r, 4), (r, r + 1, 2), (r + 1, r + 1, 4)):
            kr[i, j] = kr[j, i] = hand.put(f"kr_{i + 1}{j + 1}", factor * stiffness)
        td += [[end[0] == "B", end[0] == "C", -chord] for end in ends[-2:]]
    td = np.array(
        [[hand.put(f"TD_{r + 1}{j + 1}", float(v)) for j, v in enumerate(row)] for r, row in enumerate(td)]
    )
    held = np.array([fem.get(end, 0) for end in ends])
    adl = [hand.put(f"ADL_{j + 1}", action) for j, action in enumerate(td.T @ held)]
    per_unit = np.vectorize(hand.part)(kr @ td)
    s = hand.symmetric("S", lambda i, j: td[:, i] @ per_unit[:, j], 3)
    d = _unknowns(hand, ["D_1", "D_2", "D_3"], s, np.array([0, 0, frame.push]) - adl)
    for end, moment in zip(ends, held + per_unit @ d, strict=True):
        hand.put(f"M_{end}", moment, final=True)


def _factors(hand, stiffness, joints):
    totals = {node: sum(k for end, k in stiffness.items() if end[0] == node) for node in joints}
    return {
        end: hand.put(f"DF_{end}", k / totals[end[0]]) for end, k in stiffness.items() if end[0] in totals
    }


def _distributed(hand, factors, start, cycles, *, entered):
    """The sums of the table's columns. The last carry-over is made or not, as the student likes."""

    def cell(name, value):
        return hand.put(name, value) if entered else hand.part(value)

    sums, waiting, carries_last = dict(start), start, hand.draw.random() < 0.5
    for cycle in range(1, cycles + 1):
        unbalanced = {end: sum(m for other, m in waiting.items() if other[0] == end[0]) for end in factors}
        balance = {end: cell(f"BM{cycle}_{end}", -factors[end] * unbalanced[end]) for end in factors}
        carrying = balance if cycle < cycles or carries_last else {}
        waiting = {end[::-1]: cell(f"CO{cycle}_{end[::-1]}", m / 2) for end, m in carrying.items()}
        sums = {end: m + balance.get(end, 0) + waiting.get(end, 0) for end, m in sums.items()}
    return sums


def distribution_beam(hand, spans):
    """By the plain route, with relative stiffnesses, where the rubric's own uses 3EI/L."""
    stiffness = {end: hand.put(f"k_{end}", s.ei / s.length) for s in spans for end in (s.name, s.name[::-1])}
    factors = _factors(hand, stiffness, [span.far for span in spans])
    sums = _distributed(hand, factors, _fixed_end_moments(hand, spans), hand.draw.randint(3, 5), entered=True)
    _beam_reactions(hand, spans, {end: hand.put(f"M_{end}", m, final=True) for end, m in sums.items()})


def distribution_sway(hand, frame):
    members, cycles = _portal_members(frame), hand.draw.randint(3, 6)
    factors = _factors(hand, {end: k for name, k, _ in members for end in (name, name[::-1])}, "BC")
    chords = {end: chord for name, _, chord in members for end in (name, name[::-1])}

    def case(numeral, start, load):
        sums = _distributed(hand, factors, dict.fromkeys(chords, 0) | start, cycles, entered=False)
        moments = {end: hand.put(f"M{numeral}_{end}", m) for end, m in sums.items()}
        shears = [hand.part((moments[leg] + moments[leg[::-1]]) * chords[leg]) for leg in ("AB", "CD")]
        return moments, hand.put(f"R{numeral}", -sum(shears) - load)

    held, restraint = case("I", _fixed_end_moments(hand, [frame.beam]), frame.push)
    size = hand.draw.choice([10, 50, 100, -100]) * frame.left**2
    swayed, force = case("II", {e: hand.put(f"FEMII_{e}", -size * c**2) for e, c in chords.items() if c}, 0)
    share = hand.part(-restraint / force)
    for end in chords:
        hand.put(f"M_{end}", held[end] + hand.part(share * swayed[end]), final=True)


def three_moment(hand, spans):
    r, least, size = {}, min(span.ei for span in spans), len(spans)
    for span in spans:
        (_, _, length, _, w, p, a), b = span, span.length - span.a
        for end, far in ((span.name, b), (span.name[::-1], a)):
            parts = w * length**3 / 24, p * a * b * (length + far) / (6 * length)
            r[end] = hand.put(f"r_{end}", sum(map(hand.part, parts))) * least / span.ei
    reduced = [0, *(hand.part(span.length * least / span.ei) for span in spans)]
    s = hand.symmetric(
        "S", lambda i, j: 2 * sum(reduced[i : i + 2]) if i == j else reduced[j] * (j == i + 1), size
    )
    nodes = [span.near for span in spans]
    b = [
        hand.put(f"b_{i + 1}", -6 * sum(v for end, v in r.items() if end[0] == node))
        for i, node in enumerate(nodes)
    ]
    bending = dict(zip(nodes, _unknowns(hand, [f"M_{node}" for node in nodes], s, b), strict=True))
    _beam_reactions(
        hand,
        spans,
        {e: bending.get(e[0], 0) * side for s in spans for e, side in ((s.name, 1), (s.name[::-1], -1))},
    )


def flexibility_truss(hand, problem):
    bars, load = problem
    directions = [[hand.part(bar.cos), hand.part(bar.sin)] for bar in bars]
    kept = np.array(directions[:2]).T

    def case(number, action, redundant):
        forces = [*np.linalg.solve(kept, action), redundant]
        return [hand.put(f"N{number}_{bar.name}", force) for bar, force in zip(bars, forces, strict=True)]

    n0, n1 = case(0, load, 0), case(1, -np.array(directions[2]), 1)
    drl, f = (
        hand.put(
            name, sum(hand.part(a * b * bar.length / bar.ea) for a, b, bar in zip(n, n1, bars, strict=True))
        )
        for name, n in (("DRL_1", n0), ("F_11", n1))
    )
    redundant = hand.put("AR_1", -drl / f, final=True)
    for bar, loaded, unit in zip(bars, n0, n1, strict=True):
        hand.put(f"N_{bar.name}", loaded + hand.part(unit * redundant), final=True)


def flexibility_beam(hand, spans):
    """With the support moments as redundants, which the script doesn't say and the rubric doesn't use."""
    slopes, size = {}, len(spans)
    for span in spans:
        (_, _, length, ei, w, p, a), b = span, span.length - span.a
        for node, far in ((span.near, b), (span.far, a)):
            parts = w * length**3 / 24 / ei, p * a * b * (length + far) / (6 * length * ei)
            slopes[node] = slopes.get(node, 0) + sum(map(hand.part, parts))
    drl = [hand.put(f"DRL_{i + 1}", slopes[span.near]) for i, span in enumerate(spans)]
    thirds = [0, *(hand.part(span.length / 3 / span.ei) for span in spans)]
    f = hand.symmetric(
        "F", lambda i, j: sum(thirds[i : i + 2]) if i == j else thirds[j] / 2 * (j == i + 1), size
    )
    bending = [*_unknowns(hand, [f"AR_{i + 1}" for i in range(size)], f, [-gap for gap in drl]), 0]
    pairs = zip(spans, itertools.pairwise(bending), strict=True)
    _beam_reactions(hand, spans, {e: m for s, (a, b) in pairs for e, m in ((s.name, a), (s.name[::-1], -b))})


def any_method(hand, spans):
    """The support moments by the student's own means, and the reactions from them."""
    aside = type(hand)(0)
    aside.habit, aside.skips, aside.keeps = "4 figures", 0, 0
    three_moment(aside, spans)
    moments = {"AB": hand.put("M_AB", float(aside.written["M_A"]), final=True), spans[-1].name[::-1]: 0}
    for before, after in itertools.pairwise(spans):
        moments[before.name[::-1]] = hand.put(
            f"M_{before.name[::-1]}", -float(aside.written[f"M_{after.near}"]), final=True
        )
        moments[after.name] = hand.put(f"M_{after.name}", -moments[before.name[::-1]])
    _beam_reactions(hand, spans, moments)


def formulas(hand, sizes):
    w, p, length, b, d = sizes.values()
    moment = hand.put("moment", hand.part(w * length**2 / 8) + hand.part(p * length / 4))
    area = hand.put("area", b * d)
    bending = hand.put("bending", moment / hand.put("modulus", area * d / 6))
    prestress = hand.put("prestress", 900 / area)
    hand.put("bottom", bending - prestress, final=True)
    hand.put("top", -bending - prestress, final=True)


# For each method: a problem, its working, and what the rubric says besides.
WORKINGS = {
    "stiffness": [(problems.beam, stiffness_beam, {}), (problems.fan, stiffness_truss, {})],
    "direct-stiffness": [(problems.fan, direct_stiffness, {})],
    "reduced-stiffness": [(problems.portal, reduced_stiffness, {})],
    "slope-deflection": [(problems.portal, slope_deflection, {})],
    "moment-distribution": [(problems.beam, distribution_beam, {}), (problems.portal, distribution_sway, {})],
    "three-moment": [(problems.beam, three_moment, {})],
    "flexibility": [
        (problems.fan, flexibility_truss, {"redundants": ["CO.N"]}),
        (problems.beam, flexibility_beam, {}),
    ],
    "any": [(problems.beam, any_method, {})],
    "formulas": [(problems.section, formulas, {})],
}
