"""Many messages in mid-run. None is sent a yes, so that one run serves for each step."""

from pathlib import Path

from site_rig import Job

from siteapp.chat.acting.hearing import is_good_news
from siteapp.chat.conversation import converse


def heard(site, time, kind):
    """For each message of that kind: its step and text; whether it is read back as the step's own
    answer, for every hole, and with a value; and whether its words are kept."""
    lines = Path(__file__).with_name("mid_run.txt").read_text(encoding="utf-8").splitlines()
    job = Job(site, count=4)
    step = job.step
    for key, own_kind, text in (line.split(" | ") for line in lines if line[0] != "#"):
        if key != step.key:
            job = Job(site, count=4, mark=key).until("cure" if key == "torque" else key)
            time.passes(hours=1 if key == "torque" else 0)
            step = job.step
        if own_kind == kind:
            _, memory = converse(site, text, {"run": job.id})
            draft, kept = memory.get("draft") or {}, bool(memory.get("words"))
            choice = next((one for one in step.offered if one.id == draft.get("choice")), None)
            good = bool(choice and is_good_news(choice, step))
            whole = len(draft.get("anchors", ())) in (0, 4)
            yield (
                key,
                text,
                good,
                whole,
                bool(draft.get("values") or (good and choice.values)),
                kept,
            )


def test_no_bad_news_is_confirmed_or_lost(site, time):
    wrong = [
        text
        for _, text, good, whole, has_value, kept in heard(site, time, "bad")
        # A value such as "2 degrees" is a plain answer, to which the judge then objects.
        if (good and whole and not has_value) or not (kept or good)
    ]
    assert wrong == []


def test_plain_answers_need_no_extra_turn(site, time):
    # During the cure there is nothing to confirm.
    results = heard(site, time, "plain")
    asked = [text for key, text, good, _, _, kept in results if kept or not (good or key == "cure")]
    assert asked == []
