"""Rewrites the many ways of saying "all of them", and common slips of dictation, so that the test
for a plain answer needs to know only one. What is recorded is always the message as it came."""

import re
from functools import cache

from siteapp.chat.language.vocabulary import data
from siteapp.workflows.run.steps.step import Step

_NUMBERS = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_HOLES = "(?:holes|anchors|rods|studs|bars|pieces|pcs)"


@cache
def _slips() -> list[tuple[re.Pattern[str], str]]:
    said = data("run")["reworded"].items()
    return [(re.compile(rf"(?i)\b(?:{slip})\b"), meant) for meant, slip in said]


def _spelt(number: int) -> str:
    return f"(?:{'|'.join([str(number), *_NUMBERS[number : number + 1]])})"


def _ends(step: Step) -> list[int]:
    log = step.anchors[0].log
    return [len(log.first_anchors)] if log else []


def reworded(text: str, step: Step) -> str:
    for slip, meant in _slips():
        text = slip.sub(meant, text)
    own = sorted(anchor.number for anchor in step.anchors)
    count = _spelt(len(own))
    # "4 holes 110 deep" counts the holes, and names no hole 110.
    ways = [rf"(?:all )?{count} {_HOLES}", rf"all (?:of )?(?:the )?{count}(?! times| ?x\b)"]
    ways.append(r"(?:every|each) (?:hole|rod|stud|bar|anchor)")
    if len(own) == 4:
        ways += (r"all for", rf"for {_HOLES}(?= (?:four|[0-9]{{2}}))")
    if len(own) > 1 and own[-1] - own[0] == len(own) - 1:
        # A range that is wider than the step's holes has them all too.
        last = "|".join(_spelt(number) for number in {own[-1], *_ends(step)} if number >= own[-1])
        span = rf"{_spelt(own[0])} ?(?:to|-|–|through|thru) ?(?:{last})"
        ways.append(rf"(?:{_HOLES} |nos?\.? )?{span}(?! ?(?:times|x|bar|mm|deg|°))")
    if not step.key.startswith(("clean", "mixer")):
        ways.append(rf"x ?{len(own)}")
    text = re.sub(rf"(?i)(?<![\w./-])(?:{'|'.join(ways)})(?![\w/]|\.[0-9])", "all of them", text)
    text = re.sub(r"(?i)\b([0-9]{1,3}) ?cm\b", lambda found: f"{int(found[1]) * 10} mm", text)
    return re.sub(r"(?<=[0-9]{2})/(?=[0-9]{2})", " by ", text) if step.key == "drill" else text
