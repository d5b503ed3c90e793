"""A made-up mortar, known only from its pack or only by its name."""

import math

import pypdfium2
import pytest
from PIL import Image
from site_rig import Job, logged
from story_rig import (
    HELD,
    crew_of,
    design,
    findings,
    meet,
    objections,
    one_hole,
    only,
    outcome,
    record,
    regardless,
    send,
    status,
)

from siteapp.chat.conversation import converse
from siteapp.model.errors import InputError
from siteapp.services.products import pack_cards
from siteapp.services.review import reviews
from siteapp.services.schedule import schedules
from siteapp.services.work import photos

PACK = {
    "name": "Fix 400", "maker": "Example", "wet_factor": "2", "cleaning": "blow 2, brush 3, blow 2",
    "bands": ["5,10,20,180", "10,20,10,90", "20,30,4,45"], "sizes": ["M12,14", "M16,18"],
}  # fmt: skip
BARE = {"name": "Fix 400", "maker": "Example", "bands": ["5,30,5,60"]}


def text_of(path):
    pages = pypdfium2.PdfDocument(path)
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def test_from_the_label_through_a_second_device_to_the_handover_pack(
    site, tablets, time, command, tmp_path
):
    Image.new("RGB", (40, 30), "red").save(label := tmp_path / "label.png")
    words = ["product", "add", "--band", "5,10,20,180", "--band", "10 to 20, 10 min, 1.5 h"]
    flags = {"wet_factor": 2, "cleaning": PACK["cleaning"], "size": "M16,18", "cartridge": 300}
    done, card, _ = command(
        *words, "--json", name="Fix 400", maker="Example", photo=label, by="Site office", **flags
    )
    assert (done, card["id"]) == (0, "fix-400")
    design(site, product="Example Fix 400", count=2)
    crew = crew_of(site, tablets)
    assert photos.content_of(crew, pack_cards.label_photo(crew, crew.catalog.find("Fix 400")))

    job = Job(crew, {}, mark="B1").until("set", temperature=10, hole="wet")
    assert [key for key in job.seen if "clean" in key] == [f"clean-CAC-{n}" for n in (1, 2, 3)]
    assert (job.step.deadline - time.wall).total_seconds() == 10 * 60  # the warmer band's
    anchor = only(job.until())
    time.passes(minutes=2 * 180 - 1)  # the colder band's, and twice that in wet concrete
    assert status(crew, anchor) == "curing"
    time.passes(minutes=1)
    meet(site, crew)
    assert outcome(site, anchor) == ("accepted", True)

    shown = record(site, anchor)
    assert shown["as_designed"] is shown["as_built"] is None
    steps = {step["title"]: step["source"] for step in shown["steps"]}
    assert steps["Brush 3 × (CAC 2/3)"] == "Fix 400, from the pack, entered by Site office"
    pack = tmp_path / "pack.pdf"
    assert command("handover", project="Depot", output=pack)[0] == 0
    assert command("tags", anchor, output=tmp_path / "tags.pdf")[0] == 0
    printed = text_of(pack)
    assert "The design is the engineer's" in printed
    assert "from the pack, entered by Site office" in printed


def test_a_card_with_nothing_but_times_sends_the_crew_to_the_pack(site, time, command, tmp_path):
    pack_cards.add(site, BARE)
    design(site, product="Fix 400", direction="overhead", count=3)
    job = Job(site, {}, mark="B1").until(direction="overhead")
    told = " ".join(step.told for step in job.record().steps)
    for words in ("as wide as the pack says", "The card has no cleaning", "needs a piston plug"):
        assert words in told
    assert job.seen.count("cartridge") == 1
    time.passes(minutes=60)
    assert outcome(site, only(job)) == ("accepted", True)
    assert command("handover", project="Depot", output=tmp_path / "pack.pdf")[0] == 0
    assert command("export", output=tmp_path / "all.xlsx")[0] == 0


@pytest.mark.parametrize("card", [PACK | {"cartridge": 300}, PACK, BARE])
def test_the_shopping_list_counts_only_what_the_card_gives(site, card):
    pack_cards.add(site, card)
    design(site, product="Fix 400", count=30)
    items = {item.kind: item for item in schedules.shopping(site, "Depot")}
    assert items["element"].number == 30
    if "cartridge" in card:
        # Two-thirds of each hole, and 30 ml discarded from each cartridge.
        assert items["cartridge"].number == math.ceil(30 * 2 / 3 * math.pi * 0.9**2 * 12.5 / 270)
    else:
        assert "cartridge" not in items
        assert (items["mortar"].number, "Fix 400" in items["mortar"].what) == (30, True)


@pytest.mark.parametrize(
    "short",
    [
        {"embedment": 120},
        {"element": "M12"},
        {"steel": "5.8"},
        {"edge_front": 150},
        {"thickness": 160},
        {"concrete": "C20/25"},
        {"cracked": True},
        {"bit": 20},
        {"drilling": "diamond"},
        {"hole": "flooded"},
        {"temperature": 4},
        {"direction": "overhead"},
    ],
    ids=str,
)
def test_anything_short_of_what_was_specified_is_a_hold(site, short):
    pack_cards.add(site, PACK)
    design(site, product="Fix 400", count=2, direction="down")
    (sound,), (faulty,) = logged(site, count=1), logged(site, count=1, **short)
    assert (status(site, sound), outcome(site, faulty)) == ("cured", HELD)


@pytest.mark.parametrize(
    ("line", "found", "expected"),
    [
        ({"hole": "dry"}, {"hole": "wet"}, "on_hold"),
        ({}, {"hole": "wet"}, "cured"),
        ({"shear_y": 10}, {"edge_front": 400}, "on_hold"),
        ({}, {"edge_front": 400}, "cured"),
        ({}, {"embedment": 140, "thickness": 300}, "cured"),
    ],
)
def test_what_the_line_did_not_foresee_holds_only_where_it_weakens(site, line, found, expected):
    pack_cards.add(site, PACK)
    design(site, product="Fix 400", **line)
    assert status(site, logged(site, **found)[0]) == expected


def test_a_wet_hole_stops_the_run_if_the_card_has_no_wet_rule(site, time):
    pack_cards.add(site, BARE)
    design(site, product="Fix 400")
    job = one_hole(site).until("hole").usual(hole="wet")
    assert objections(job) == {"hole"}
    regardless(job)
    time.passes(days=9)
    assert (record(site, only(job))["cured_at"], outcome(site, only(job))) == (None, HELD)


def test_a_corrected_card_reaches_every_device_in_any_order(site, tablets, time):
    first, second = crew_of(site, tablets), crew_of(site, tablets)
    pack_cards.add(first, BARE)
    time.passes(minutes=5)
    pack_cards.add(site, BARE | {"bands": ["5,30,5,600"]})
    send(site, second)
    send(first, second)
    meet(site, first)
    assert [one.catalog.find("fix400").bands[0].cure for one in (site, first, second)] == [600] * 3


def test_a_card_never_takes_another_products_name(site):
    with pytest.raises(InputError, match="WIT-UH 300 has a product file"):
        pack_cards.add(site, BARE | {"name": "UH 300"})
    pack_cards.add(site, BARE)
    with pytest.raises(InputError, match="already means Example Fix 400"):
        pack_cards.add(site, BARE | {"maker": "Other"})


@pytest.mark.parametrize("scheduled", [True, False])
def test_paper_work_with_an_unknown_mortar_is_logged_and_held(
    site, tablets, command, tmp_path, scheduled
):
    if scheduled:
        design(site)
    (anchor,) = logged(site, product="Fix 400", element="M16", steel="8.8", embedment=125)
    meet(site, tablets())
    assert record(site, anchor)["built"]["product"] == "Fix 400"
    assert findings(site, anchor) == {"unknown_mortar", *["product"] * scheduled}
    assert outcome(site, anchor) == HELD
    pack = tmp_path / "pack.pdf"
    assert command("handover", project="Depot", output=pack)[0] == 0
    assert "Fix 400 is not a known mortar" in text_of(pack)

    pack_cards.add(site, PACK)
    assert status(site, anchor) == "on_hold"
    reviews.correct(site, [anchor], {"product": "Fix 400"}, "The pack is at hand now")
    assert findings(site, anchor) == {*["product"] * scheduled}
    assert record(site, anchor)["cure_min"] == (None if scheduled else 90)


def test_a_run_that_meets_an_unknown_mortar_stops_and_can_still_say_what_was_done(site, time):
    design(site)
    job = one_hole(site).until("cartridge").answer("change:mortar", product="Fix 400")
    assert objections(job) == {"unknown_mortar", "product"}
    regardless(job)
    time.passes(days=9)
    assert record(site, only(job))["built"]["product"] == "Fix 400"
    assert outcome(site, only(job)) == HELD


def test_a_run_does_not_start_with_an_unknown_mortar_but_a_card_is_offered(site):
    with pytest.raises(InputError, match="add a pack card"):
        Job(site, {"product": "Fix 400", "element": "M12", "embedment": 110})


def test_a_file_that_is_no_picture_stores_no_card(site):
    with pytest.raises(InputError, match="not a whole JPEG"):
        pack_cards.add(site, PACK, b"%PDF")
    assert site.catalog.get("Fix 400") is None


def test_the_chat_knows_a_card_and_approves_nothing_for_it(site):
    pack_cards.add(site, PACK)
    times = converse(site, "cure time for fix 400 at 10 degrees, wet")[0]
    assert (times.values["working_min"], times.values["cure_min"]) == (10, 2 * 180)
    assert "pack" in " ".join(source for source in map(str, times.to_json()["sources"])).lower()
    load = converse(site, "will an M16 8.8 125 deep in fix 400 hold 20 kN")[0]
    assert (load.status, "ok" in load.values) == ("unknown", False)
    assert "Fix 400" not in converse(site, "which mortar works at 10 degrees")[0].answer
