"""The whole plan in steps or tools, and the sizes of the fixture's side."""

from siteapp.chat.reply import Reply
from siteapp.chat.sweep import Sweep
from siteapp.model.notes import Citation
from siteapp.model.numbers import figure
from siteapp.workflows.plan import Plan


def _listed(plan: Plan, key: str, out: Reply) -> None:
    for number, told in enumerate(plan.content[key], 1):
        source = Citation(told["source"], told["basis"])
        out.say(f"{number}. {told['text']}", source)
    figures = ("bit", "cleaning", "brush_min", "piston_plug", "mixer_extension", "mortar_ml")
    out.values |= {name: plan.content[name] for name in figures}


def steps(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    s.figures("steps")
    _listed(s.plan, "steps", out)
    out.assumed += s.assumed("drilling", "bit", "hole", "direction", "steel", "times")


def tools(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    s.figures("kit")
    _listed(s.plan, "kit", out)
    out.assumed += s.assumed("drilling", "bit", "direction", "count", "steel")


def clearance(s: Sweep, out: Reply) -> None:
    if cited := s.cited("clearance_hole"):
        line = f"The hole in the fixture: at most {figure(cited.value)} mm."
        if through := s.cited("clearance_push_through"):
            line += f" For setting through the fixture, {figure(through.value)} mm."
        out.say(line, cited.citation, clearance_hole=cited.value)
    else:
        out.say("The sheet gives no clearance hole for this.", s.product.document)


def engagement(s: Sweep, out: Reply) -> None:
    least, most = s.cited("thread_engagement_min"), s.cited("thread_engagement_max")
    if least and most:
        line = f"The screw must go {least.value:g} to {most.value:g} mm into the sleeve."
        out.say(line, least.citation)
        out.values |= {"thread_engagement_min": least.value, "thread_engagement_max": most.value}
    else:
        out.say("Thread engagement is given only for sleeves.", s.product.document)
