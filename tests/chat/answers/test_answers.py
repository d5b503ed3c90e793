import json
import random
import re
import shlex
import string
import time as clock
from pathlib import Path

import pytest
from site_rig import Job

from siteapp.catalog.catalog import DATA
from siteapp.chat.conversation import LONGEST, converse
from siteapp.chat.language.vocabulary import lexicon
from siteapp.model.errors import InputError
from siteapp.services.site import Site


def conversations():
    found = []
    for line in (Path(__file__).parent / "asked.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith(">"):
            found[-1].append(line[2:].split(" | "))
        elif line and not line.startswith("#"):
            found.append([line.split(" | ")])
    return found


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    return Site(folder=tmp_path_factory.mktemp("sheets"))


@pytest.mark.parametrize("turns", conversations(), ids=lambda turns: turns[0][0])
def test_question(sheets, turns):
    memory = None
    for text, wanted in turns:
        reply, memory = converse(sheets, text, json.loads(json.dumps(memory)))
        result, status = reply.to_json(), "answered"
        for term in shlex.split(wanted, posix=False):
            key, equals, value = term.partition("=")
            if term.startswith("'"):
                assert term.strip("'") in result["answer"] + str(result["sources"])
            elif term.startswith("?"):
                assert result["missing"][0] == term[1:]
                status = "needs_more"
            elif equals:
                assert result["values"][key] == pytest.approx(json.loads(value), abs=0.051)
            else:
                status = term
        assert result["status"] == status, result["answer"]
        assert result["sources"] or status != "answered"
        assert not result["values"] or status in ("answered", "refused", "guidance")


def test_a_product_of_ones_own_is_known_and_its_near_miss_is_not(site):
    text = (DATA / "products" / "wit-pe-510.toml").read_text(encoding="utf-8")
    text = re.sub(r"(?i)wit-pe.510", "Grip-Fast 77", text).replace("PE 510", "GF 77")
    (site.folder / "products").mkdir()
    own = text.replace('id = "Grip-Fast 77"', 'id = "grip-fast-77"')
    (site.folder / "products" / "own.toml").write_text(own, encoding="utf-8")
    assert converse(site, "gripfast 77 cure at 20")[0].values["cure_min"] == 720
    assert converse(site, "gf seventy seven bit for T16")[0].values["bit"] == 20
    assert converse(site, "gf 78 cure at 20")[0].status == "unknown"


def test_no_text_crashes_or_hangs_it(site):
    chance, run = random.Random(5), Job(site, count=2).id
    known = [text for turns in conversations() for text, _ in turns]
    words = [word for text in known for word in text.split()]
    words += [" ".join(phrase) for phrase in lexicon().tags][::7]
    odd = [*string.punctuation, "0", "-0", "1e9", "9" * 400, "1,2,3", "٣", "½", "\x00", "\ud800"]
    odd += ["yes", "no", "start a run", "note", "batch", "project", "mark", "undo", "hole 1", "all"]
    texts = [unit * (LONGEST // len(unit)) for unit in ("a", "1 ", "one ", "b1 ", "not ", "M12 ")]
    texts += [f"{start} " + "x 1" * 150 for start in ("start a run project", "batch", "note to")]
    for _ in range(1200):
        some = chance.choices(words, k=chance.choice((0, 1, 2, 5, 90))) + chance.choices(odd, k=2)
        some = chance.choice(known).split() * chance.randrange(2) + some[: chance.randrange(93)]
        if chance.randrange(2):
            chance.shuffle(some)
        texts.append(chance.choice((" ", " ", " ", "")).join(some)[:LONGEST].strip() or "?")
    memory = None
    for number, text in enumerate(texts):
        began = clock.process_time()
        reply, memory = converse(site, text, memory if number % 5 else {"run": run * (number % 2)})
        json.dumps([reply.to_json(), memory], allow_nan=False)
        assert clock.process_time() - began < 3, text


@pytest.mark.parametrize("text", ["x" * (LONGEST + 1), "1 " * 1_000_000, "", " ", None, 12])
def test_what_is_no_message_is_bad_input(site, text):
    with pytest.raises(InputError):
        converse(site, text)


def test_a_damaged_memory_is_forgotten(site):
    odd = [None, 1, "x", [], [[]], {}, {"a": {}}, True, 1e999, ["\ud800"], "f" * 32]
    draft = {"act": "answer", "tap": "a" * 32, "at": "2026-03-02T08:00:00+00:00", "values": {}}
    memories = [{key: one} for key in ("said", "topics", "asked", "run", "draft") for one in odd]
    memories += [{"said": {key: [one]}} for key in ("product", "element", "steel") for one in odd]
    memories += [{"draft": draft | {key: one}} for key in (*draft, "wants") for one in odd]
    memories += [{"draft": draft | {"act": act}} for act in ("start", "note", "undo", "again")]
    for memory in memories:
        for text in ("yes", "and the torque for M12"):
            assert converse(site, text, memory)[0].status != "answered", memory
