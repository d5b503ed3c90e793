import getpass

import pytest

from siteapp.schedule.result import LARGEST_FILE

HEAD = "mark,location,product,element,steel,embedment,count,concrete,tension\n"
SCHEDULE = HEAD + "B1,Level 1,wit-uh-300,M12,8.8,110,8,C25/30,10\n"
OTHER = "B2,Level 2,wit-uh-300,M16,8.8,160,2,C25/30,12\n"
WORK = {"installer": "Crew A", "expiry": "2099-03", "set_at": "2026-03-02T09:30", "hole": "dry"}
READINGS = {"hold": 60, "movement": "0,2", "gauge": "G7"}


@pytest.fixture
def schedule(tmp_path):
    path = tmp_path / "schedule.csv"
    path.write_text(SCHEDULE + OTHER)
    return path


@pytest.fixture
def anchors(command, schedule):
    """Lists the project, in which six of B1 are cured and one is on hold."""
    assert command("import", schedule, project="Depot")[0] == 0
    command("log", project="Depot", mark="B1", count=6, temperature=20, batch="L1", **WORK)
    command("log", project="Depot", mark="B1", batch="L2", **WORK)
    return lambda **filters: command("list", "--json", **filters)[1]


def test_a_schedule_is_previewed_imported_and_replaced(command, schedule):
    status, preview, _ = command("import", schedule, "--dry-run", "--json", project="Depot")
    assert (status, [one["mark"] for one in preview["fixings"]]) == (0, ["B1", "B2"])
    assert command("list", "--json")[1] == []
    assert "Anchors planned: 10" in command("import", schedule, project="Depot")[1]
    assert len(command("list", "--json", location="Level 2")[1]) == 2
    schedule.write_text(SCHEDULE)
    assert command("import", schedule, "--json", project="Depot")[1]["absent"] == ["B2"]
    assert command("import", schedule, "--replace", project="Depot")[0] == 0
    assert command("list", "--json", mark="B2", status="planned")[1] == []


def test_problems_are_a_no_and_an_unreadable_file_is_bad_input(command, schedule, tmp_path):
    schedule.write_text(SCHEDULE + OTHER.replace("C25/30", "C30"))
    status, preview, _ = command("import", schedule, "--json", project="Depot")
    assert (status, [one["row"] for one in preview["problems"]]) == (1, [3])
    schedule.write_bytes(SCHEDULE.encode().ljust(LARGEST_FILE + 5, b"\n"))
    for path in (schedule, tmp_path, tmp_path / "absent.csv"):
        assert command("import", path, project="Depot")[0] == 2
    assert command("list", "--json")[1] == []


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_template_can_be_imported(command, tmp_path, kind):
    assert command("template", "-o", path := tmp_path / f"new.{kind}")[0] == 0
    assert command("import", path, "--dry-run", project="Depot")[0] == 0
    assert command("template", "-o", tmp_path / "log.sqlite")[0] == 2


def test_the_dashboard_and_the_shopping_list(command, anchors):
    board = command("dashboard", "--json", project="depot")[1]
    assert board["total"] == {"planned": 3, "cured": 6, "on_hold": 1}
    text = command("dashboard", project="Depot")[1]
    assert text.index("--flag hold") < text.index("By location")
    items = command("shopping", "--json", project="Depot")[1]
    assert sum(item["quantity"] for item in items if item["kind"] == "element") == 3
    assert command("shopping", project="Nowhere")[0] == 1


def test_bulk_accept_needs_a_filter_and_leaves_holds_alone(command, anchors):
    assert command("accept", project="Depot")[0] == 2
    assert command("accept", project="Depot", mark="")[0] == 2
    assert command("accept", project="Depot", mark="B2")[0] == 1
    assert command("accept", "--json", project="Depot", mark="B1", by="Ann")[1]["changed"] == 6
    assert {one["review"][0]["who"] for one in anchors(status="accepted")} == {"Ann"}
    assert command("settings", "--json")[1]["installer"] is None
    assert command("accept", project="Depot", status="on hold")[0] == 2
    assert command("accept", project="Depot", status="on_hold", reason="It was 20 °C")[0] == 0
    assert anchors(batch="L2")[0]["review"][0]["who"] == getpass.getuser()


def test_acts_on_a_batch_and_on_one_anchor(command, anchors):
    assert command("hold", "--json", batch="l1", reason="Recalled")[1]["changed"] == 6
    assert command("release", project="Depot", batch="L1", reason="Not this lot")[0] == 0
    first, second, *_ = anchors(status="cured")
    assert command("note", first["tag"], text="Clean the thread", to="installer")[0] == 0
    assert [one["id"] for one in anchors(flag="reply")] == [first["id"]]
    assert command("correct", first["id"], set="batch=L9", reason="Misread")[0] == 0
    assert command("inspect", first["id"], "--defect", finding="Rust")[0] == 0
    assert [one["status"] for one in anchors(batch="L9")] == ["on_hold"]
    assert command("reject", second["id"], project="Other", reason="Loose")[0] == 1
    assert command("reject", second["id"], reason="Loose")[0] == 0
    assert len(anchors(mark="B1", status="planned")) == 2


def test_proof_tests(command, anchors):
    drawn = command("proof", "--draw", "--json", project="Depot")[1]["drawn"]
    assert len(drawn) == 3
    assert "3 due" in command("proof", "--draw", project="Depot")[1]
    first, second, *_ = (one["id"] for one in anchors(flag="test", status="cured"))
    load = command("proof", first, "--json")[1]["load"]
    assert command("proof", first, load=load)[0] == 2
    assert command("proof", first, load=load, result="pass", **READINGS)[0] == 0
    status, test, _ = command("proof", second, "--json", load=5, result="fail", **READINGS)
    assert (status, len(test["drawn"])) == (1, 3)
    assert command("proof", anchors(status="planned")[0]["id"])[0] == 1
