SCHEDULE = """\
mark,product,size,hef,Wibble,Notes
A1,UH 300,M12,100,3,By the brick pier
A2,Acme Bond or equal,M12,100,2,
"""


def test_columns_remarks_and_lines_that_are_left_out(command, tmp_path):
    (path := tmp_path / "a.csv").write_text(SCHEDULE)
    for wrong in (("--column", "Wibble"), ("--column", "Wibble=colour"), ("--sheet", "One")):
        assert command("import", path, *wrong, project="Depot")[0] == 2
    assert command("import", path, "--skip-problems", project="Depot")[0] == 1
    flags = ("--column", "Wibble=count", "--harmless", "2", "--skip-problems", "--json")
    status, done, _ = command("import", path, *flags, project="Depot")
    assert (status, [(p["row"], p["mortar"]) for p in done["problems"]]) == (0, [(3, "Acme Bond")])
    assert len(command("list", "--json")[1]) == 3
    assert "A2" in command("dashboard", project="Depot")[1]
    assert command("dashboard", "--json", project="Depot")[1]["left_out"][0]["mark"] == "A2"
    listed = command("left-out", "--json", project="Depot", dismiss="A2", reason="By others")[1]
    assert (listed["left_out"], listed["dismissed"][0]["mark"]) == ([], "A2")
