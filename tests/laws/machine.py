"""A Hypothesis state machine that makes up histories of three devices, and checks every step."""

from collections import Counter
from unittest import mock

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.internal.conjecture.engine import ConjectureRunner
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test
from hypothesis.strategies import booleans, integers, just, one_of, sampled_from, shared, tuples
from laws.history import LABELS, REPORTS, History

# A history begins at one of these points of a job, so that its few steps reach every stage.
SCHEDULED = [("revise", 0, "P", 125, 45), ("revise", 0, "S", 125, 45), ("sync",)]
BEGUN = [*SCHEDULED, ("work", 1, "P", "mixer"), ("work", 2, "S", "drill"), ("sync",)]
CURING = [*SCHEDULED, ("work", 1, "P", "end", 6), ("work", 2, "S"), ("sync",)]
FAULTY = [
    *SCHEDULED,
    ("work", 1, "P"), ("report", 1, 0, "shorter"),
    ("paper", 2, 2, 80), ("paper", 2, 2, None, None),
    ("wait", 1440), ("sync",),
]  # fmt: skip
LIGHT = [
    ("revise", 0, "P", 125, 10), ("revise", 0, "S", 125, 10), ("sync",),
    ("work", 1, "P"), ("paper", 2, 2), ("sync",),
    ("wait", 1440), ("draw", 0), *(("test", 0, n, 20, 30, 0.5) for n in range(3)), ("sync",),
]  # fmt: skip
OPENINGS = {
    "scheduled": SCHEDULED,
    "begun": BEGUN,
    "curing": CURING,
    "faulty": FAULTY,
    "released": [*FAULTY, ("release", 0, 0), ("accept", 0, 2, "The engineer agrees"), ("sync",)],
    "tested for a light load": LIGHT,
    "complete": [*CURING, ("unscheduled", 0, 500), ("hand_over", 0), ("sync",)],
}
STEPS = 9

device = integers(0, 2)
# Each history has one anchor and one mark that come up most, so that acts meet on them.
anchor = shared(integers(0, 3), key="anchor") | integers(0, 5)
mark = shared(sampled_from("PS"), key="mark") | sampled_from("PS")
label = sampled_from(list(LABELS))
seldom = sampled_from([False, False, False, True])
lines = sampled_from([(125, 45), (200, 80), (125, 80), (125, 10), (200, 45), (80, 10)])
right_values = sampled_from(
    [
        ("depth", 125),
        ("depth", 80),
        ("depth", 200),
        ("edge", 500),
        ("edge", 50),
        ("temperature", 20),
        ("temperature", 2),
        ("wet", True),
        ("wet", False),
        ("batch", "L2211"),
        ("batch", "L22110"),
    ]
)
criteria = sampled_from(
    [
        ("proof_factor", 1.7),
        ("proof_factor", 1.5),
        ("proof_hold", 60),
        ("proof_hold", 30),
        ("proof_movement", 0.2),
        ("proof_movement", 1),
    ]
)
# Load, hold time, movement and result.
test_results = sampled_from(
    [
        (98, 60, 0.1, "pass"),
        (50, 30, 0.5, "pass"),
        (20, 30, 0.5, "pass"),
        (98, 1, 0.1, "pass"),
        (98, 60, 25, "pass"),
        (50, 30, 5, "fail"),
    ]
)


def calls(name, *arguments):
    """A call without its device: the name of a method of History, and its other arguments."""
    return tuples(just(name), *arguments)


temperature = sampled_from([20, 20, 6])
stops = sampled_from(["end", "end", "end", "drill", "cartridge", "inject", "set"])
depth = sampled_from([None, None, 80, 125, 200])

guided_runs = calls("work", mark, stops, temperature, seldom, label, booleans())
reports = calls("report", anchor, sampled_from(list(REPORTS)))
papers = calls("paper", anchor, depth, sampled_from([20, 20, 6, None]), seldom, label, seldom)
revisions = calls("revise", mark, lines, sampled_from([2, 2, 2, 3]), seldom)
corrections = calls("correct", anchor, right_values, seldom)
proof_tests = calls("test", anchor, test_results)
recalls = calls("recall", label) | calls("lift", label)
decisions = one_of(
    calls("accept", anchor, sampled_from([None, "The engineer agrees"])),
    calls("release", anchor),
    calls("reject", anchor),
    calls("withdraw", anchor),
)
other_entries = one_of(
    calls("hold", anchor),
    calls("note", anchor, sampled_from(["supervisor", "supervisor", None])),
    calls("inspect", anchor, booleans()),
    calls("configure", criteria),
    calls("unscheduled", sampled_from([500, 50])),
)
anything = one_of(
    guided_runs, reports, papers, revisions, corrections, proof_tests, recalls, other_entries
)
rivals = one_of(
    anchor.map(lambda one: (("accept", one, "The engineer agrees"), ("reject", one))),
    tuples(decisions, decisions),
    tuples(decisions, anything),
    tuples(revisions, revisions),
    tuples(revisions, guided_runs | papers),
    tuples(guided_runs, guided_runs | papers),
    tuples(corrections, corrections | reports),
    tuples(recalls, recalls),
)


def on(device, call):
    """The whole call. Arguments that were drawn together are passed one by one."""
    name, *parts = call
    return (name, device, *(x for one in parts for x in (one if type(one) is tuple else [one])))


class BuildingSite(RuleBasedStateMachine):
    """Each rule draws a call to a method of History, which does the act and checks the laws."""

    def __init__(self, devices, outcomes):
        super().__init__()
        self.devices, self.outcomes = devices, outcomes
        self.history = self.error = None

    @initialize(opening=sampled_from(list(OPENINGS)))
    def begin(self, opening):
        self.opening, self.history = opening, History(self.devices, OPENINGS[opening])

    def play(self, *some):
        if self.error is None:
            try:
                self.history.play(some)
            except Exception as error:
                self.error = error
                if self.outcomes.stop_at_first:
                    raise

    def teardown(self):
        if self.history:
            self.play(("sync",))
            self.outcomes.add(self.opening, self.history, self.error)

    @rule(device=device, call=guided_runs)
    def guided_run(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=reports, undone_after=sampled_from([None, None, None, 10, 61]))
    def report(self, device, call, undone_after):
        undoing = [("wait", undone_after), ("undo", device)] if undone_after else []
        self.play(on(device, call), *undoing)

    @rule(device=device, call=papers)
    def paper_entry(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=revisions)
    def revision(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=corrections)
    def correction(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=proof_tests, drawn=booleans())
    def proof_test(self, device, call, drawn):
        self.play(*[("draw", device)] * drawn, on(device, call))

    @rule(device=device, call=recalls)
    def recall(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=other_entries | calls("undo"))
    def other_entry(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=decisions)
    def decision(self, device, call):
        self.play(on(device, call))

    @rule(device=device, call=decisions, then=anything)
    def decision_and_entry(self, device, call, then):
        self.play(on(device, call), on(device, then))

    @rule(device=device, call=anything, then=decisions)
    def entry_and_decision(self, device, call, then):
        self.play(on(device, call), on(device, then))

    @rule(device=device, both=rivals)
    def two_acts_cross(self, device, both):
        other = (device + 1) % 3
        self.play(on(device, both[0]), on(other, both[1]), ("send", device, other))

    @rule(minutes=sampled_from([10, 61, 301, 1440]))
    def time_passes(self, minutes):
        self.play(("wait", minutes))

    @rule(source=device, step=integers(1, 2))
    def one_way_sync(self, source, step):
        self.play(("send", source, (source + step) % 3))

    @rule(hub=device, hand_over=seldom)
    def full_sync(self, hub, hand_over):
        self.play(("sync", hub), *[("hand_over", hub)] * hand_over)


class Outcomes:
    """What the histories exercised. Each failure is an opening, the calls and the error."""

    def __init__(self, stop_at_first):
        self.stop_at_first, self.tally, self.failures = stop_at_first, Counter(), []

    def add(self, opening, history, error):
        self.tally += history.tally + Counter(histories=1, calls=len(history.calls))
        if error:
            self.failures.append((opening, history.calls, error))


# Left alone, Hypothesis spends half of its histories on near copies of the last one.
@mock.patch.object(ConjectureRunner, "generate_mutations_from", lambda *_: None)
def search(devices, histories, chosen_seed, stop_at_first=True):
    """Stopping at the first failure raises it, once Hypothesis has made its history short."""
    outcomes = Outcomes(stop_at_first)
    run_state_machine_as_test(
        seed(chosen_seed)(lambda: BuildingSite(devices, outcomes)),
        settings=settings(
            max_examples=histories,
            stateful_step_count=STEPS,
            deadline=None,
            database=None,
            phases=[Phase.generate, Phase.shrink],
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
        ),
    )
    return outcomes


def failure_of(devices, opening, some):
    """Plays a history again, and gives what it raises, or None."""
    try:
        History(devices, OPENINGS[opening]).play(some)
    except Exception as error:
        return error
    return None


def kind_of(error):
    return getattr(error, "law", type(error).__name__)


def shortened(devices, opening, some, error):
    """Leaves out calls for as long as the history fails in the same way."""
    for _ in range(2):
        for index in reversed(range(len(some))):
            fewer = some[:index] + some[index + 1 :]
            found = failure_of(devices, opening, fewer)
            if found and kind_of(found) == kind_of(error):
                some, error = fewer, found
    return some, error
