"""The reference examples. What the rules can state is in the edition's `verification` folder."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from shapely import box

from ifc_masonry.concrete.deformation import Problem, load_factors, strain_planes
from ifc_masonry.concrete.diagrams import Concrete, Steel
from ifc_masonry.concrete.reinforced_section import with_bars
from ifc_masonry.language.functions import Objects

VERIFICATION = Path(__file__).parents[2] / "rules/sn-kr-52-02/verification"


def example(shared, name):
    data = tomllib.loads((shared / f"examples/concrete/{name}.toml").read_text(encoding="utf-8"))
    return data["inputs"], data["recomputed"], data["tolerance_percent"] / 100


def problem(section, concrete, steel, forces):
    index = np.zeros(1, dtype=np.intp)
    parts = (Objects([part], index) for part in (section, concrete, steel))
    return Problem(*parts, np.array(forces, dtype=float)[:, None] * 1e3)


def moment_factor(model, force, *moments):
    """By how much the moments can grow while the force stays."""
    low, high = 0.5, 2
    for _ in range(14):
        middle = (low + high) / 2
        holds = load_factors(problem(*model, (force, *np.multiply(moments, middle))))[0] >= 1
        low, high = (middle, high) if holds else (low, middle)
    return low


def bilinear(strength):
    return Concrete.through(0.0015, strength, 0.0015, strength, 0.002, 0.0035)


def corner_bars(width, depth, area):
    diameter = (area / np.pi) ** 0.5
    bars = tuple((x, y, diameter) for x in (0.04, width - 0.04) for y in (0.04, depth - 0.04))
    return with_bars(box(0, 0, width, depth), bars)


@pytest.mark.parametrize("diagram", ["bi", "tri"])
def test_biaxial_column(shared, diagram):
    given, values, tolerance = example(shared, "rc_column_biaxial_ndm")
    values = {key.removeprefix(f"{diagram}_"): value for key, value in values.items()}
    bars = tuple((x / 1000, y / 1000, 0.025) for x, y in given["bar_xy_mm"])
    section, steel = with_bars(box(-0.2, -0.25, 0.2, 0.25), bars), Steel.yielding(2e11, 340e6, 340e6, 0.025)
    trilinear = Concrete.through(0.6 * 14.5 / 30000, 0.6 * 14.5e6, 0.002, 14.5e6, 0.002, 0.0035)
    concrete = bilinear(14.5e6) if diagram == "bi" else trilinear
    model = section, concrete, steel

    strain, along_x, along_y = strain_planes(problem(*model, (1500, 100, 180)))[:, 0]
    found = -strain, along_x, along_y, -(strain + 0.2 * along_x + 0.25 * along_y)
    keys = "eps0", "curvature_x_per_m", "curvature_y_per_m", "eps_b_max"
    assert found == pytest.approx([values[key] for key in keys], rel=tolerance)

    # A bar that displaces concrete carries that much less.
    knots = sorted({strain for strain, _ in (*steel.points, *concrete.points)})
    net = np.interp(knots, *zip(*steel.points, strict=True)) - np.interp(
        knots, *zip(*concrete.points, strict=True)
    )
    net_steel = Steel(tuple(zip(knots, net, strict=True)), 0.025)
    one_limit = replace(concrete, uniform_limit=0.0035)
    factors = [
        moment_factor(model, 1500, 100, 180) / values["moment_factor_at_constant_N"],
        moment_factor(model, 1500, values["na45_Mx_ult_kNm"], values["na45_My_ult_kNm"]),
        moment_factor(
            (section, concrete, net_steel), 1500, values["na45_net_Mx_ult_kNm"], values["na45_net_My_ult_kNm"]
        ),
        moment_factor(model, 3900, 0, values["highN_My_ult_kNm"]),
        moment_factor((section, one_limit, steel), 3900, 0, values["highN_My_ult_ignoring_8_53_kNm"]),
    ]
    assert factors == pytest.approx([1] * 5, rel=tolerance)


def test_rectangular_column(shared):
    _, values, _ = example(shared, "rc_column_rectangular")
    model = corner_bars(0.5, 0.4, 2463e-6), bilinear(17e6), Steel.yielding(2e11, 435e6, 435e6, 0.025)
    in_plane, out_of_plane = values["ndm_in_plane_Mult_kNm"], values["ndm_out_of_plane_Mult_kNm"]
    assert moment_factor(model, 1700, in_plane - 1700 * 0.21, 0) == pytest.approx(1, rel=0.001)
    assert moment_factor(model, 1700, 0, out_of_plane - 1700 * 0.16) == pytest.approx(1, rel=0.001)


@pytest.mark.parametrize("case", ["large", "small"])
def test_eccentric_tension(shared, case):
    given, values, tolerance = example(shared, "rc_eccentric_tension")
    section = corner_bars(0.5, 0.3, given[f"{case}_As_tot_symmetric_mm2"] * 1e-6)
    model = section, bilinear(13.05e6), Steel.yielding(2e11, 435e6, 435e6, 0.025)
    strain, _, curvature = strain_planes(problem(*model, (-97, 0, given[f"{case}_M_kNm"])))[:, 0]
    expected = values[f"{case}_eps0"], values[f"{case}_curvature_per_m"]
    assert (-strain, curvature) == pytest.approx(expected, rel=tolerance)


def test_every_other_value_is_in_a_worked_example(shared):
    text = " ".join(path.read_text(encoding="utf-8") for path in VERIFICATION.glob("*.toml"))
    stated = {float(number) for number in re.findall(r"\d+\.?\d*", text)}
    above = re.compile(r"(bi|tri|ndm)_.*|.*_(eps0|curvature_per_m)")
    missing = {
        key
        for path in (shared / "examples/concrete").glob("*.toml")
        for key, value in example(shared, path.stem)[1].items()
        if value not in stated and not above.fullmatch(key)
    }
    # The first is the negative x of a formula that we do not use. For the second the utilisation stands in.
    assert missing == {"large_x_formula_8_25_mm", "case2_search_C_mm"}
