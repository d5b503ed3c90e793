"""Every ratio against its target. Both sides of each are measured in this one run.

python benchmarks/run.py [NAME ...]

The names are start, scale, intake, journal_size, records, check, lookup and devices.
"""

import sys
from importlib import import_module

# For each module: (key, what is compared, "at most" or "at least", target)
TARGETS = {
    "start": [
        ("first_screen", "First screen / a bare Textual app", "at most", 1.5),
        ("plan", "siteapp plan / a bare Textual app", "at most", 1),
    ],
    "scale": [
        ("step", "A step, 100,000 / 10,000 anchors", "at most", 1.5),
        ("lookup", "A lookup, the same", "at most", 1.5),
        ("search", "A search, the same", "at most", 1.5),
        ("dashboard", "The dashboard, the same", "at most", 1.5),
        ("export_memory", "An export's memory, the same", "at most", 2),
        ("step_drawn", "A step saved and drawn / a bare screen change", "at most", 2),
    ],
    "intake": [
        ("intake_one", "Taking in a run of one / the first release", "at most", 1),
        ("intake_several", "Taking in a run of several, the same", "at most", 1),
    ],
    "journal_size": [
        ("journal_one", "Journal bytes, runs of one / the first release", "at most", 0.5),
        ("journal_several", "Journal bytes, runs of several, the same", "at most", 0.5),
    ],
    "records": [("records", "A record page / table() and a PNG", "at most", 0.25)],
    "check": [("check", "A design check / its bare arithmetic", "at most", 5)],
    "lookup": [
        ("lookup_rate", "Tag pages a second / a bare handler's", "at least", 0.25),
        ("longest_wait_beside_pdf", "Longest wait beside a PDF / the PDF's time", "at most", 0.25),
    ],
    "devices": [
        ("lost", "Entries lost when 100 devices sync at once", "at most", 0),
        ("doubled", "Entries doubled, the same", "at most", 0),
    ],
}


def main(names: list[str]) -> int:
    if unknown := set(names) - TARGETS.keys():
        sys.exit(f"There is no benchmark {', '.join(unknown)}.\n\n{__doc__}")
    lines, missed = [], 0
    for name in names or TARGETS:
        print(f"-- {name}", flush=True)
        ratios = import_module(name).measure()
        for key, words, way, target in TARGETS[name]:
            if key not in ratios:
                lines.append(f"{words:50}skipped")
                continue
            met = ratios[key] <= target if way == "at most" else ratios[key] >= target
            missed += not met
            lines.append(
                f"{words:50}{ratios[key]:6.2f}  {way} {target:g}{'' if met else '  MISSED'}"
            )
    print("", *lines, sep="\n")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
