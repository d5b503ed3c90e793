"""`check` and `compare`."""

import json

import pypdfium2
import pytest

ROD = {"product": "wit-uh-300", "element": "M16", "steel": "8.8", "embedment": 125}
SOUND = {"concrete": "C25/30", "cracked": "false", "sustained": 0}


def test_an_overload_says_what_would_pass_and_still_prints(command, tmp_path):
    status, out, _ = command("check", "-o", tmp_path / "c.pdf", **ROD | SOUND, tension=60)
    assert status == 1
    assert "M16 passes at an embedment of 139 mm" in out
    # 11 × 5 × 125^1.5 / 1.5 = 51.24 kN, and that over 1.4
    assert "51.2 kN" in out
    assert "36.6 kN" in out
    assert "139 mm" in pypdfium2.PdfDocument(tmp_path / "c.pdf")[0].get_textpage().get_text_range()


def test_the_working_is_printed_when_asked_for(command):
    assert "125^1.5" not in command("check", **ROD)[1]
    assert "125^1.5" in command("check", "--working", **ROD)[1]


def test_brief_cases_give_the_same_figures_without_working(command, tmp_path):
    (path := tmp_path / "cases").write_text(json.dumps(ROD | {"tension": 20}))
    full, brief = (command("check", "--json", *more, cases=path)[1] for more in ([], ["--brief"]))
    assert full["modes"]["cone"]["working"]
    assert brief["modes"]["cone"] == full["modes"]["cone"] | {"working": []}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"tension": -5}, "tension"),
        ({"tension": "inf"}, "not a number"),
        ({"shear_x": "1e30"}, "shear_x"),
        ({"columns": 11, "rows": 10, "spacing_x": 100, "spacing_y": 100}, "at most 100"),
        ({"steel": ""}, "steel must be stated"),
        ({"output": "log.sqlite"}, "must end in .pdf"),
    ],
)
def test_bad_input_is_named(command, fields, cause):
    status, _, err = command("check", **ROD | fields)
    assert status == 2
    assert cause in err


def test_compare(command):
    status, options, _ = command("compare", "--json", element="M16", tension=45, **SOUND)
    assert (status, len(options)) == (0, 5)
    assert {o["product"] for o in options if not o["ok"]} == {"wit-pe-510", "wit-pe-1000"}
    status, out, _ = command("compare", tension=5000)
    assert (status, out.count("ruled out")) == (1, 5)
