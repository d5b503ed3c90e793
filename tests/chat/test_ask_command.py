import json
import subprocess
import sys


def test_status_flags_and_follow_ups(command):
    status, result, _ = command("ask", "cure", "time", "at", "-2", "--json", product="UH 300")
    assert (status, result["values"]["cure_min"]) == (0, 300)
    assert command("ask", "and if it's wet?", "--json")[1]["values"]["cure_min"] == 600
    status, result, _ = command("ask", "how long to cure", "--json")
    assert (status, result["missing"][0]) == (1, "product")
    assert command("ask", "x" * 501)[0] == command("ask")[0] == 2
    assert "Source: ETA-17/0127" in command("ask", "bit for M12 uh300")[1]


def test_a_follow_up_reaches_back_only_a_short_while(command, own_folder):
    command("ask", "cure time uh300 at 20")
    kept = json.loads((own_folder / "chat.json").read_text())
    kept[""]["at"] -= 601
    for content in (json.dumps(kept), "[1", "[]"):
        (own_folder / "chat.json").write_text(content)
        assert command("ask", "and if it's wet", "--json")[1]["missing"] == ["product"]


def test_cases(command, tmp_path):
    lines = [
        {"text": "bit for M12 uh300"},
        {"text": "what about M16"},
        {"text": "torque for M16"},
        {"text": "torque for M16", "conversation": "a"},
        {"text": "cure time", "conversation": "b"},
        {"text": "g5", "conversation": "a"},
        {"txt": "?"},
    ]
    (tmp_path / "cases").write_text("\n".join(map(json.dumps, lines)))
    status, out, _ = command("ask", "--cases", tmp_path / "cases")
    results = [json.loads(line) for line in out.splitlines()]
    assert [results[n]["values"]["bit"] for n in (0, 1)] == [14, 18]
    assert results[2]["missing"] == ["product"]
    assert results[5]["values"]["max_torque"] == 60
    assert (status, results[6]["ok"]) == (2, False)


def test_a_question_about_the_sheets_never_imports_the_database():
    script = (
        "import sys; from siteapp.cli import main; main(['ask', 'cure time g5 at 20']); "
        "sys.exit('sqlalchemy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
