from datetime import UTC, datetime, timedelta

from site_rig import PE_1000, START, Job, open_site

from siteapp.services.work import runs


def reopened(job, time):
    return Job(open_site(job.site.folder, time), run=job.id)


def test_a_jump_forward_does_not_end_a_cure(site, time):
    job = Job(site).until()
    time.passes(minutes=10)
    time.jumps(hours=2)
    record = job.record()
    assert (record.status, record.cured_at - site.now()) == ("curing", timedelta(minutes=20))
    assert record.events[-1].kind == "clock"
    assert site.notices == ["The clock jumped forward by 2 h. No cure is shortened by it."]
    assert reopened(job, time).record().cured_at == record.cured_at


def test_a_jump_back_and_its_correction_leave_the_cure_as_it_was(site, time):
    job = Job(site).until()
    time.jumps(days=-1)
    assert job.record().cured_at == START + timedelta(minutes=30)
    time.jumps(days=1)
    assert job.record().cured_at == START + timedelta(minutes=30)


def test_the_countdown_follows_real_time_through_a_jump_seen_by_two_programs(site, time):
    job = Job(site).until("set")
    other = reopened(job, time)
    assert other.step.key == "set"
    time.passes(minutes=1)
    for hours in (1, -3):
        time.jumps(hours=hours)
        assert job.step.deadline - site.now() == timedelta(minutes=2)
        assert other.step.deadline - other.site.now() == timedelta(minutes=2)


def test_a_clock_behind_the_last_entry_vouches_for_no_working_time(site, time):
    job = Job(site).until("set")
    time.jumps(hours=-5)
    job = reopened(job, time)
    site.clock = time.clock()
    assert "5 h behind the last entry" in job.record().remarks[0]
    time.passes(seconds=1)
    assert job.step.choices[0].id == "set_late"


def test_a_slow_clock_put_right_while_the_app_is_closed_does_not_end_a_cure(site, time):
    Job(site, mark="before").until()
    time.jumps(days=-1)
    job = Job(open_site(site.folder, time)).until()
    time.jumps(days=1, minutes=5)
    record = reopened(job, time).record()
    assert (record.status, record.cured_at) == ("curing", START + timedelta(minutes=30))


def test_summer_time_changes_nothing(own_folder, time):
    time.wall = datetime(2026, 3, 28, 19, 0, tzinfo=UTC)
    job = Job(open_site(own_folder, time), PE_1000).until()
    # Set at 20:00 CET. Twelve hours later the clocks in Warsaw have gone forward.
    assert job.record().headline == "Curing until 2026-03-29 09:00 CEST"
    time.passes(hours=11, minutes=59)
    assert (job.record().status, job.record().remarks) == ("curing", ())


def test_a_run_resumes_with_its_timer_right(site, time):
    job = Job(site).until("set")
    time.passes(seconds=70)
    later = open_site(site.folder, time)
    (run,) = runs.unfinished(later)
    assert (run.id, runs.step_of(later, run).deadline - later.now()) == (job.id, timedelta(0, 110))
