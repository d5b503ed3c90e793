import random
from datetime import timedelta

import pytest
from site_rig import PE_510, PE_1000, START, UH_300, Job

from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.workflows.wording.record_text import record_sections


def objections(job):
    assert job.step.title == "STOP"
    return [note.code for note in job.step.notes]


def test_a_hole_that_hits_steel_is_abandoned_replaced_and_filled(site):
    job = Job(site, PE_1000, count=2).until("drill").answer("hit_steel", 1)
    assert (job.step.key, job.numbers) == ("own-existing-bars", [3])
    assert job.until("drill").numbers == [2, 3]
    assert job.until("fill").numbers == [1]
    job.until()
    assert [job.record(n).status for n in (1, 2, 3)] == ["abandoned", "curing", "curing"]
    assert job.record(1).steps[-1].title == "Fill abandoned hole"
    assert "Replaced by number 3" in job.record(1).remarks[0]


def test_no_mortar_at_the_mouth_is_refilled_within_the_first_working_time(site, time):
    job = Job(site, count=2).until("set")
    time.passes(minutes=1)
    job.answer("refill", 2).answer("set")
    assert (job.step.key, job.numbers) == ("refill", [2])
    assert job.step.deadline == START + timedelta(minutes=3)
    job.answer("short")
    assert (job.codes(1), job.codes(2)) == ([], ["not_full"])


def test_water_that_runs_back_means_cleaning_again_and_a_wet_cure(site):
    job = Job(site, count=2).until("marks").answer("reclean:wet", 2, hole="flooded")
    job.until("marks")
    assert job.seen == ["water", "clean-CAC-1", "clean-CAC-2", "clean-CAC-3"]
    job.until()
    assert [(job.record(n).cure_min, job.codes(n)) for n in (1, 2)] == [(30, []), (60, [])]


def test_after_the_working_time_the_usual_answer_is_gone(site, time):
    job = Job(site, count=3).until("set")
    time.passes(minutes=3, seconds=1)
    with pytest.raises(StaleAnswerError):
        job.answer("set")
    job.answer("set_late", 1).answer("set:in_time", 2).answer("gelled", 3)
    assert [job.record(n).status for n in (1, 2, 3)] == ["on_hold", "curing", "abandoned"]
    assert job.record(1).cured_at is None
    assert "confirmed after the working time" in job.record(2).remarks[0]
    assert (job.step.key, job.numbers) == ("drill", [4])


def test_expired_mortar_stops_the_run_until_another_cartridge_is_taken(site):
    job = Job(site).until("cartridge").answer("cartridge", batch="OLD", expiry="2/26")
    assert objections(job) == ["expired"]
    job.answer("cartridge", batch="NEW", expiry="3/26").until()
    assert (job.record().batches, job.codes()) == (("NEW",), [])


def test_expired_mortar_that_was_used_holds_only_the_holes_that_got_it(site):
    job = (
        Job(site, count=4).until("cartridge").answer("cartridge", batch="OLD", expiry="2026-03-01")
    )
    job.answer("excuse").until("set").usual()
    job.answer("empty").answer("cartridge", batch="NEW", expiry="3/27").until()
    assert [job.codes(n) for n in (1, 2, 3, 4)] == [["expired"]] * 3 + [[]]


def test_cold_concrete_can_be_measured_again_or_left_or_recorded(site):
    job = Job(site, PE_510, count=2).until("temperature").usual(temperature=2)
    assert "WIT-UH 300 works down to -5 °C" in job.step.notes[0].message
    job.answer("leave", 2).answer("record").until()
    assert (job.codes(1), job.record(1).cured_at) == (["temperature"], None)
    assert job.record(2).status == "planned"
    job.answer("take_up").until("temperature").usual(temperature=3)
    job.answer("mend:temperature", temperature=6).until()
    assert (job.codes(2), job.record(2).cure_min) == ([], 60 * 60)


def test_nobody_has_to_make_up_a_temperature(site):
    job = Job(site).until("temperature").answer("state:none")
    assert objections(job) == ["cure_unknown"]
    record = job.answer("record").until().record()
    assert (record.status, record.set_at, record.cured_at) == ("on_hold", START, None)


def test_a_short_hole_is_drilled_deeper_or_goes_on_hold(site):
    job = Job(site, count=2).until("clean-CAC-2").answer("change:hole_depth", hole_depth=90)
    assert objections(job) == ["not_as_specified"]
    job.answer("record", 1).answer("mend:hole_depth", hole_depth=115)
    assert (job.step.key, job.numbers) == ("drill", [2])
    job.until()
    assert [(job.record(n).built["embedment"], job.codes(n)) for n in (1, 2)] == [
        (90, ["not_as_specified"]),
        (110, []),
    ]


def test_with_a_load_the_check_decides_about_a_short_hole(site):
    # Table 2: 19.4 kN at 125 mm in cracked concrete, and none of the load is sustained.
    job = Job(site, PE_510, tension=19, sustained=0, dense_reinforcement=False).until("drill")
    assert job.answer("change:embedment", embedment=125).step.key == "drill"
    assert objections(job.answer("change:embedment", embedment=100)) == ["overloaded"]
    record = job.answer("record").until().record()
    assert record.as_built.utilisation == pytest.approx(19 / (19.4 * 100 / 125), rel=0.005)
    assert record.as_designed.utilisation == pytest.approx(19 / (19.4 * 160 / 125), rel=0.005)


def test_another_product_goes_on_hold_and_by_its_own_times(site):
    job = Job(site, PE_510).until("cartridge").answer("change:mortar", product="UH 300")
    assert objections(job) == ["product"]
    assert job.answer("record").until("set").step.deadline == START + timedelta(minutes=3)
    assert job.until().record().plan.product_name == "WIT-UH 300"


def test_a_step_that_was_not_done_is_never_shown_as_done(site):
    job = Job(site, count=2).until("clean-CAC-2").answer("not_done", 2).until()
    assert (job.codes(1), job.codes(2)) == ([], ["not_done"])
    assert [line.title[:5] for line in job.record(2).steps if not line.at] == ["Brush", "Torqu"]


def test_a_colder_reading_lengthens_the_cure_and_a_warmer_one_does_not(site):
    job = Job(site, PE_1000).until(hole="wet")
    assert job.answer("colder", coldest="9,5").record().cured_at == START + timedelta(hours=96)
    assert job.answer("colder", coldest=30).record().cured_at == START + timedelta(hours=96)
    record = job.answer("colder", coldest=-1).record()
    assert (record.status, record.cured_at, job.codes()) == ("on_hold", None, ["cure_too_cold"])


def test_a_correction_after_setting_never_shortens_the_cure(site):
    job = Job(site).until(hole="wet").answer("change:hole", hole="dry")
    assert job.record().cure_min == 60
    assert job.answer("change:temperature", temperature=7).record().cure_min == 120


def test_an_undone_tap_stays_in_the_history(site):
    job = Job(site).until("drill").answer("hit_steel").undo()
    assert (job.step.key, job.numbers) == ("drill", [1])
    assert job.record(2).status == "abandoned"
    job.undo().undo()
    assert job.step.key == "young_concrete"
    says = [event.payload["says"] for event in job.record(1).events]
    assert says[-4:-2] == ["Drill: Hit steel: abandon", "Undo: Drill: Hit steel: abandon"]


def test_undoing_an_injection_after_the_gel_is_a_deviation(site, time):
    job = Job(site).until("set").undo()
    assert (job.step.key, job.codes()) == ("inject", [])
    job.usual()
    time.passes(minutes=4)
    assert job.undo().codes() == ["inject_undone"]


def test_a_hold_cannot_be_undone_long_afterwards(site, time):
    job = Job(site).until().answer("disturbed")
    time.passes(minutes=16)
    assert job.step.undo is None
    with pytest.raises(StaleAnswerError):
        job.undo()


@pytest.mark.parametrize("seed", range(6))
def test_no_order_of_answers_breaks_a_run_or_shortens_a_cure(site, time, seed):
    rng = random.Random(seed)
    values = {
        "product": ["g5", "re 500", "pe 510", "uh 300", "pe 1000"],
        "element": ["M12", "T16", "M36"],
        "steel": ["8.8", "tin"],
        "drilling": ["hollow", "diamond", "hammer"],
        "cleaning": ["MAC", "CAC", "SPCAC"],
        "hole": ["dry", "wet", "flooded"],
        "direction": ["overhead", "down"],
        "dispenser": ["hand"],
        "drilling_aid": ["yes", "no"],
        "expiry": ["1/26", "1/28"],
        "cartridge": [440, 60],
    }
    job = Job(site, [UH_300, PE_1000, PE_510][seed % 3], count=2, tension=5)
    for _ in range(90):
        step = job.step
        time.passes(seconds=rng.choice([5, 5, 5, 100, 4000]))
        usual = (
            [step.entry] if step.entry else step.choices[-1 if step.title == "STOP" else 0 :][:1]
        )
        choice = rng.choice(usual if usual and rng.random() < 0.65 else step.offered)
        typed = {name: rng.choice(values.get(name, [12, 20, 90])) for name in choice.asks}
        try:
            job.undo() if rng.random() < 0.05 else job.answer_at(step, choice.id, typed)
        except (StaleAnswerError, InputError):
            continue
    for number in range(1, len(job.run.anchors) + 1):
        record = job.record(number)
        assert record_sections(record)
        if record.status in ("curing", "cured"):
            assert record.plan.ok
            assert record.cured_at >= record.set_at + timedelta(minutes=record.plan.cure_min)
