"""In the sample of format 0001, Heavier/1 showed as cured at 156 %, and Sound/1 is sound."""

import pytest
from upgrade.old_logs import OLD, old_file


@pytest.fixture
def old(tmp_path):
    return old_file(tmp_path / "old.sqlite")


def test_the_command_that_upgrades_says_so_once(command, old):
    status, listed, err = command("list", "--json", flag="upgraded", db=old)
    (line,) = err.splitlines()
    assert status == 0 and f"standing of {len(listed)} anchors changed" in line
    assert command("list", "--json", db=old)[2] == ""


def test_the_dashboard_lists_each_change_until_it_is_decided(command, old):
    anchor = OLD["Heavier/1"]["id"]
    (change,) = command("dashboard", "--json", project="Heavier", db=old)[1]["upgraded"]
    assert (change["anchor"], change["before"], change["after"]) == (anchor, "cured", "on_hold")
    text = " ".join(command("dashboard", project="Heavier", db=old)[1].split())
    assert f"Heavier/1 ({anchor}): Minimum curing time passed → On hold." in text
    assert "156" in text
    assert "upgrade" not in command("dashboard", project="Sound", db=old)[1]
    assert command("reject", anchor, reason="Too short for the load", db=old)[0] == 0
    assert command("dashboard", "--json", project="Heavier", db=old)[1]["upgraded"] == []
