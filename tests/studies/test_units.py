import pytest
from runs import COLUMN, cases, changed

from armadura import studies

# Each system's length, force, moment and stress in mm, kN, kN·m and MPa (NIST SP 811).
SIZES = {"US": (25.4, 4.448222, 1.355818, 6.894757), "MKS": (10, 9.80665, 9.80665, 0.0980665)}


@pytest.mark.parametrize("code", ["EC2"])
@pytest.mark.parametrize("units", SIZES)
def test_the_same_problem_in_any_system_has_the_same_answer(units, code):
    length, force, moment, stress = SIZES[units]
    study = changed(
        COLUMN,
        units=units,
        code=code,
        concrete={"fc": 30 / stress},
        steel={"fy": 500 / stress},
        section__b=400 / length,
        section__h=600 / length,
        section__bars=[{"perimeter": [300 / length, 500 / length], "counts": [4, 4], "diameter": 20 / length}],
        loads=cases((1500 / force, 200 / moment, 80 / moment)),
    )
    found, metric = studies.run(study)["loads"][0], studies.run(changed(COLUMN, code=code))["loads"][0]
    assert found["utilisation"] == pytest.approx(metric["utilisation"], rel=1e-5)
    assert found["bar_stress"][0] * stress == pytest.approx(metric["bar_stress"][0], rel=1e-5)
    assert found["plane"]["kx"] / length == pytest.approx(metric["plane"]["kx"], rel=1e-5)


def test_values_may_carry_their_unit_and_materials_their_grade():
    load = {"name": "L1", "N": "1.5 MN", "Mx": "200 kN·m", "My": "8000 kNcm"}
    study = changed(
        COLUMN,
        concrete={"fck": "C30/37"},
        steel={"fyk": "B500S"},
        section__b="40 cm",
        section__h="0.6m",
        loads__cases=[load],
    )
    assert studies.run(study)["max_utilisation"] == pytest.approx(studies.run(COLUMN)["max_utilisation"], rel=1e-12)
