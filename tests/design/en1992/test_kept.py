"""What is kept between checks for speed must never carry one case into the next."""

from dataclasses import replace

from design.design_support import codes, resistance
from design.en1992.support import M16, UH_300, m16, other_mortar, run


def test_a_case_does_not_depend_on_those_before_it():
    changes = [
        {}, {"embedment": 79}, {"hole_depth": 161}, {"edge_left": 49}, {"seismic": "C2"},
        {"edge_front": 80, "tension": 9, "sustained": None}, {"gamma_c": 1.2}, {},
    ]  # fmt: skip
    for change in changes:
        fields = M16 | {"cracked": False, "cleaning": "MAC"} | change
        assert run(**fields) == run(replace(UH_300), **fields)


def test_the_hand_pump_stops_at_ten_diameters():
    def refusals(depth):
        return codes(run(**M16, cracked=False, cleaning="MAC", hole_depth=depth)["refusals"])

    assert [refusals(depth) for depth in (160, 161, 160)] == [[], ["cleaning"], []]


def test_an_edited_product_is_looked_up_anew():
    assert resistance(run(other_mortar(4.5, 15), **M16), "bond") == resistance(m16(), "bond") / 2
