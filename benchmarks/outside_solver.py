"""A question solved by PyNiteFEA, under the names of this project's steps."""

import math

from Pynite import FEModel3D

HELD = {"fixed": ["x", "y", "rz"], "pin": ["x", "y"], "roller": ["y"]}
RIGID = 2e11  # an EA that stands in for exact rigidity, beside the tests' EI of about 1e4


def solve(question):
    model, nodes = FEModel3D(), question["nodes"]
    model.add_material("unit", 1, 1, 0.3, 0)
    for name, (x, y) in nodes.items():
        model.add_node(name, x, y, 0)
    turning = set()
    for name, member in question["members"].items():
        model.add_section(name, _axial(member), 1, member.get("EI", 1), 1)
        model.add_member(name, name[0], name[1], "unit", name)
        hinges = member.get("hinges", []) if "EI" in member else [*name]
        model.def_releases(name, Rzi=name[0] in hinges, Rzj=name[1] in hinges)
        turning |= set(name) - set(hinges)
    held = {
        node: HELD[kind] if isinstance(kind, str) else kind for node, kind in question["supports"].items()
    }
    springs = question.get("springs", {})
    for node in nodes:
        axes = held.get(node, [])
        is_loose = node not in turning and "rz" not in springs.get(node, {})
        model.def_support(node, "x" in axes, "y" in axes, True, True, True, "rz" in axes or is_loose)
        for axis, stiffness in springs.get(node, {}).items():
            model.def_support_spring(node, {"x": "DX", "y": "DY", "rz": "RZ"}[axis], stiffness)
    locked_in = dict.fromkeys(question["members"], 0.0)
    for load in question["loads"]:
        if "node" in load:
            _load_node(model, load)
        else:
            locked_in[load["member"]] += _load_member(model, question, load)
    model.analyze_linear(check_stability=False, sparse=False)
    return _results(model, question, held, turning, locked_in)


def _axial(member):
    return RIGID if member.get("EA", "rigid") == "rigid" else member["EA"]


def _geometry(question, name):
    (x1, y1), (x2, y2) = (question["nodes"][node] for node in name)
    length = math.hypot(x2 - x1, y2 - y1)
    return length, (x2 - x1) / length, (y2 - y1) / length


def _load_node(model, load):
    for key in ("fx", "fy", "mz"):
        if load.get(key):
            model.add_node_load(load["node"], key.upper(), load[key])
    for key in ("dx", "dy", "rz"):
        if load.get(key):
            model.def_node_disp(load["node"], key.upper(), load[key])


def _load_member(model, question, load):
    """Gives the tension that the load puts in the member while its ends are held."""
    name = load["member"]
    length, cos, sin = _geometry(question, name)
    for key in ("fx", "fy", "mz"):
        if load.get(key):
            model.add_member_pt_load(name, key.upper(), load[key], load["at"])
    for key, parts in {"wx": (1, 0), "wy": (0, 1), "wn": (-sin, cos)}.items():
        if key in load:
            first, last = load[key] if isinstance(load[key], list) else [load[key]] * 2
            for direction, part in zip(("FX", "FY"), parts, strict=True):
                extent = load.get("start", 0), load.get("end", length)
                model.add_member_dist_load(name, direction, first * part, last * part, *extent)
    elongation = load.get("temperature", 0) * load.get("alpha", 0) * length + load.get("lack_of_fit", 0)
    push = _axial(question["members"][name]) * elongation / length
    for node, sign in zip(name, (-1, 1), strict=True) if push else ():
        model.add_node_load(node, "FX", sign * push * cos)
        model.add_node_load(node, "FY", sign * push * sin)
    return -push


def _results(model, question, held, turning, locked_in):
    turn, values = 1 if question["sign"] == "anticlockwise" else -1, {}
    for name, node in model.nodes.items():
        values |= {f"u_{name}": node.DX["Combo 1"], f"v_{name}": node.DY["Combo 1"]}
        if name in turning:
            values[f"theta_{name}"] = turn * node.RZ["Combo 1"]
        reactions = {"x": node.RxnFX, "y": node.RxnFY, "rz": node.RxnMZ}
        for axis in held.get(name, []):
            values[f"R_{name}{axis.replace('rz', 'm')}"] = reactions[axis]["Combo 1"] * (
                turn if axis == "rz" else 1
            )
    for name, member in model.members.items():
        (piece,) = member.sub_members.values()
        forces, (_, cos, sin) = piece.F().ravel(), _geometry(question, name)
        for end, sign, (fx, fy, _, _, _, mz) in ((name, -1, forces[:6]), (name[::-1], 1, forces[6:])):
            values[f"M_{end}"] = turn * mz
            values[f"V_{end}"] = fy * cos - fx * sin
            values[f"N_{end}"] = sign * (fx * cos + fy * sin) + locked_in[name]
    return values
