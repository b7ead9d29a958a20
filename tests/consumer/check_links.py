"""Checks that every link in the installed documents leads to a file, and to a heading in it.

Usage: check_links.py FOLDER
"""
import re
import sys
from pathlib import Path

LINK = re.compile(r'(?:\]\(|src=")(?![a-z]+:)([^)"#\s]*)(?:#([^)\s]*))?[)"]')


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", prose(page), re.M)}


def is_dead(page, name, anchor):
    target = page.parent / name if name else page
    return not target.exists() or (anchor and anchor not in anchors(target))


links = [(page, *link) for page in Path(sys.argv[1]).rglob("*.md")
         for link in LINK.findall(prose(page))]
if len(links) < 100:
    sys.exit(f"only {len(links)} links are left")
sys.exit("\n".join(f"{page}: dead link to {name}#{anchor}" for page, name, anchor in links
                   if is_dead(page, name, anchor)) or 0)
