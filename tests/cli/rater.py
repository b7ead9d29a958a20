"""Stands in for a person on the review page. tests/browser drives the page itself."""
import json
import re


def shown_on(page):
    text = page.read_text("utf-8")
    shown = json.JSONDecoder().raw_decode(text, re.search('id="record">', text).end())[0]["review"]
    return shown if "recordings" in shown else {"recordings": [shown]}


def corrections_from(page, decide, dropped=()):
    """What the page would save. `decide` gives a recording's decision and shift of B, or None."""
    recordings = []
    for each in shown_on(page)["recordings"]:
        periods = []
        for period in each["periods"] if decide(each["name"]) else ():
            decision, shift_ms = decide(each["name"])
            moved = {"b": period["shown_ms"]["b"] + shift_ms} if shift_ms else {}
            kept = {key: period[key] for key in ("period", "from_s", "to_s", "shown_ms")}
            periods.append({**kept, "decision": decision, "marks_ms": moved})
        recordings.append({"name": each["name"], "identity": each["identity"],
                           "dropped": dropped, "periods": periods})
    return json.dumps({"format": "pep corrections", "format_version": 1, "rater": "AB",
                       "recordings": recordings})
