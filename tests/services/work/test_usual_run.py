from datetime import timedelta

import pytest
from site_rig import PE_1000, START, UH_300, Job

from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.work import runs
from siteapp.services.work.curing import curing_board
from siteapp.workflows.run.steps.step import Answer


def test_the_steps_of_an_overhead_rod(site):
    job = Job(site).until(direction="overhead")
    assert job.seen == [
        "direction", "temperature", "cartridge_temperature", "hole", "young_concrete", "kit",
        "drill", "clean-CAC-1", "clean-CAC-2", "clean-CAC-3", "cartridge", "marks", "mixer",
        "inject", "set", "wedge",
    ]  # fmt: skip
    assert [line.title for line in job.record().steps if line.at is None] == ["Torque"]


def test_torque_is_offered_only_once_the_cure_has_passed(site, time):
    job = Job(site).until()
    time.passes(minutes=29, seconds=59)
    assert (job.step.key, job.record().status) == ("cure", "curing")
    assert "torque" not in [choice.id for choice in job.step.offered]
    time.passes(seconds=1)
    assert (job.step.key, job.record().headline) == ("torque", "Minimum curing time passed")
    assert "40 Nm" in job.step.text
    assert job.answer("torque", torque="45").codes() == ["torque"]


def test_a_three_minute_mortar_goes_three_holes_at_a_time(site, time):
    job = Job(site, count=7).until("inject")
    for group in ([1, 2, 3], [4, 5, 6], [7]):
        assert (job.step.key, job.numbers) == ("inject", group)
        step = job.usual().step
        assert step.deadline - site.now() == timedelta(minutes=3)
        assert step.deadline - step.rings_at == timedelta(seconds=45)
        time.passes(minutes=2)
        job.usual()
    assert [job.record(n).set_at for n in (1, 4, 7)] == [
        START + timedelta(minutes=m) for m in (2, 4, 6)
    ]


def test_a_pause_past_the_working_time_asks_for_a_new_mixer(site, time):
    job = Job(site).until("inject")
    time.passes(minutes=3)
    assert job.step.key == "inject"
    time.passes(seconds=1)
    assert job.step.key == "mixer"
    assert job.usual().step.key == "inject"


def test_each_cartridge_gets_its_mixer_and_its_holes_its_batch(site):
    # 410 ml fill seven holes of 54.3 ml.
    job = Job(site, PE_1000, count=9).until("inject")
    assert job.numbers == [1, 2, 3, 4, 5, 6, 7]
    job.until("cartridge").answer("cartridge", batch="M7", expiry="6/27").until()
    assert job.seen == ["mixer", "inject", "set"]
    assert [r.number for r in records.search(site, Search(batch="m7"))] == [8, 9]
    assert job.record(7).batches == ("L2211",)


def test_a_cartridge_changed_in_mid_hole_leaves_both_batches_traceable(site):
    job = Job(site, PE_1000).until("set").answer("ran_out", batch="M7", expiry="6/27").until()
    assert job.record().batches == ("L2211", "M7")
    assert (
        records.count(site, Search(batch="L2211")) == records.count(site, Search(batch="M7")) == 1
    )


def test_same_again_asks_only_what_the_weather_changes(site, time):
    first = Job(site, cracked=False).until("clean-CAC-1", direction="horizontal")
    first.answer("change:MAC").until()
    time.passes(minutes=11)  # a minute past the working time at 12 °C
    again = first.again().until(temperature=12, hole="wet")
    assert again.seen[:4] == ["temperature", "hole", "drill", "clean-MAC-1"]
    assert "mixer" in again.seen
    record = again.record()
    assert (record.number, record.built["direction"], record.batches) == (
        2,
        "horizontal",
        ("L2211",),
    )
    assert record.cure_min == 120


def test_same_again_at_once_keeps_the_mixer_and_shows_new_warnings(site):
    again = Job(site, UH_300, product="g5").until().again().until("drill", hole="wet")
    assert "wet_cure" in [note.code for note in again.step.notes]
    assert "mixer" not in again.until().seen
    assert all(line.at for line in again.record().steps if line.title != "Torque")


def test_young_concrete_is_warned_of_at_once(site):
    job = Job(site).until("kit", young_concrete=True)
    assert "21 days" in job.step.notes[0].message


def test_one_hole_can_differ(site):
    job = Job(site, count=3).until("drill")
    job.answer("change:hole", 2, hole="wet").answer("change:hole_depth", 3, hole_depth=130).until()
    assert [job.record(n).cure_min for n in (1, 2, 3)] == [30, 60, 30]
    assert (job.record(3).built["hole_depth"], job.record(3).built["embedment"]) == (130, 110)
    assert len({job.record(n).digest for n in (1, 2, 3)}) == 3


def test_a_repeated_answer_is_not_recorded_twice(site):
    job = Job(site).until("clean-CAC-1")
    given = Answer(job.step.token, "done")
    runs.answer(site, job.id, given, "Crew A")
    with pytest.raises(StaleAnswerError):
        runs.answer(site, job.id, given, "Crew A")
    assert job.step.key == "clean-CAC-2"


def test_an_answer_that_is_saved_late_keeps_its_own_time(site, time):
    job = Job(site).until("inject")
    given = Answer(job.step.token, "inject", at=site.now())
    time.passes(minutes=1)
    runs.answer(site, job.id, given, "Crew A")
    assert job.step.deadline == START + timedelta(minutes=3)


def test_a_refused_description_starts_no_run(site):
    with pytest.raises(InputError, match="Stay within 240 mm"):
        Job(site, embedment=300)
    assert records.count(site, Search()) == 0


def test_the_board_lists_the_soonest_first(site, time):
    Job(site, PE_1000, mark="slow", count=2).until()
    Job(site, mark="quick").until()
    time.passes(minutes=10)
    assert [(line.where, line.standing) for line in curing_board(site)] == [
        ("quick no. 1 (Depot)", "Load from 2026-03-02 09:30 CET, in 20 min"),
        (
            "slow no. 1–2 (Depot)",
            "Load from 2026-03-02 21:00 CET, in 11 h 50 min. Formwork from 2026-03-02 15:00 CET",
        ),
    ]
