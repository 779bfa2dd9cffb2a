"""The equations S D = AD - ADL, as the three stiffness methods all write them."""

from collections.abc import Callable, Iterable
from itertools import product

from grader.methods.common import equations
from grader.methods.common.joints import Joints
from grader.working.expr import Expr
from grader.working.steps import Step


def write_actions(
    joints: Joints, applied: Iterable[Expr], restraining: Iterable[Expr]
) -> tuple[list[Step], list[Step]]:
    work = joints.frame.work
    ad = work.vector("AD", applied, lambda j: joints.about_action("applied action", j))
    return ad, work.vector("ADL", restraining, lambda j: joints.about_action("restraining action", j))


def write_stiffness(joints: Joints, entry: Callable[[int, int], Expr]) -> list[list[Step]]:
    formulas = equations.symmetric(len(joints.indices), entry)
    return joints.frame.work.matrix("S", formulas, joints.about_stiffness, symmetric=True)


def write_displacements(
    joints: Joints, s: list[list[Step]], ad: list[Step], adl: list[Step], det: Step | None = None
) -> list[Step]:
    work = joints.frame.work
    right, added = ([a + sign * b for a, b in zip(ad, adl, strict=True)] for sign in (-1, 1))
    d = work.vector("D", equations.solution(s, right, det), joints.about_displacement)
    equations.note_unknowns(work, d, s, right, det)
    for step, slipped in zip(d, equations.solution(s, added, det), strict=True):
        step.slip("term-sign", "adds ADL to AD, where it should be taken away", slipped)
    _name_by_nodes(joints, s)
    return d


def _name_by_nodes(joints: Joints, s: list[list[Step]]) -> None:
    """Let `k_BC`, unless it is a step, mean the entry of S between the rotations of B and C."""
    turning, work = {dof.node: j for j, dof in enumerate(joints.dofs) if dof.axis == "rz"}, joints.frame.work
    for family, (row, i), (column, j) in product("kKS", turning.items(), turning.items()):
        if f"{family.lower()}_{row}{column}" not in work.steps:
            work.aliases[f"{family}_{row}{column}"] = s[i][j].name
