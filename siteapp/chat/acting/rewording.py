"""Rewrites the many ways of saying "all of them", and common slips of dictation, so that the test
for a plain answer needs to know only one. What is recorded is always the message as it came."""

import re
from functools import cache

from siteapp.chat.language.vocabulary import data
from siteapp.workflows.run.steps.step import Step

_NUMBERS = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_TIME = re.compile(
    r"\b(?:till?|until|before|for|gone|past|after) (?P<half>half (?:past )?)?"
    rf"(?P<hour>[0-9]{{1,2}}|{'|'.join(_NUMBERS)})"
    r"(?:[:.](?P<minute>[0-9]{2})|(?P<thirty> thirty))?"
    r"\b(?! ?(?:min|h|sec))",
    re.IGNORECASE,
)
_SPELT_OUT = re.compile(
    r"(?i)\b[0-9](?: [0-9]){2,}\b"
    r"|(?:(?<=batch )|(?<=lot ))\w{1,2}(?: [0-9]{1,2}| [a-z])+\b(?![/.-][0-9])"
)
_YEAR = re.compile(
    rf"(?i)\b(?:twenty twenty|two thousand and twenty) ({'|'.join(_NUMBERS[:10])})\b"
)
_HALF_A_DAY = 720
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


def _is_cured_by(said: re.Match[str], step: Step) -> bool:
    """Whether a time of day is no earlier than the end of the cure that the step shows. One without
    a date says nothing of a cure that takes half a day."""
    shown, plan = re.search("([0-9]{2}):([0-9]{2})", step.text), step.anchors[0].plan
    if not shown or (plan.cure_min or _HALF_A_DAY) >= _HALF_A_DAY / 2:
        return False
    hour = said["hour"].lower()
    minutes = 60 * (int(hour) if hour.isdecimal() else _NUMBERS.index(hour))
    minutes += 30 if said["half"] or said["thirty"] else int(said["minute"] or 0)
    return (minutes - 60 * int(shown[1]) - int(shown[2])) % _HALF_A_DAY < _HALF_A_DAY / 2


def reworded(text: str, step: Step) -> str:
    if step.entry:
        # In "at the hole 16.2", the number names no hole.
        text = re.sub(r"(?i)\b((?:at|in|by) the hole) (?=-?[0-9])", r"\1, it is ", text)
    for slip, meant in _slips():
        text = slip.sub(meant, text)
    if step.key == "cartridge":
        text = _YEAR.sub(lambda found: f"202{_NUMBERS.index(found[1].lower())}", text)
        text = re.sub(r"(?i)\b([0-9]{1,2})(?:st|nd|rd|th)(?: of)? ", r"\1 ", text)
        # A batch that is dictated digit by digit.
        return _SPELT_OUT.sub(lambda found: found[0].replace(" ", ""), text)
    if step.key == "cure":
        text = _TIME.sub(lambda found: "till then" if _is_cured_by(found, step) else found[0], text)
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
        ways += (rf"x ?{len(own)}", rf"{len(own)} ?x(?= )")
    if len(own) > 1:
        listed = "(?:,? and |,? |,)".join(map(str, own))
        ways.append(rf"(?:holes |nos?\.? )?{listed}(?!,? (?:and )?[0-9])")
    text = re.sub(rf"(?i)(?<![\w./-])(?:{'|'.join(ways)})(?![\w/]|\.[0-9])", "all of them", text)
    text = re.sub(r"(?i)\b([0-9]{1,3}) ?cm\b", lambda found: f"{int(found[1]) * 10} mm", text)
    return re.sub(r"(?<=[0-9]{2})/(?=[0-9]{2})", " by ", text) if step.key == "drill" else text
