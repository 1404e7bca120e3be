"""Tells what each of some patterns finds in each of some texts. engines.rs describes the lines."""

import json
import re
import sys
import warnings

Spans = list[tuple[int, int] | None]


def find(regex: re.Pattern[str], way: str, text: str, at: int) -> Spans | None:
    match = {"whole": regex.fullmatch, "search": regex.search, "prefix": regex.match}[way](text, at)
    return match and [None if span[0] < 0 else span for span in match.regs]


warnings.simplefilter("ignore")
for case in map(json.loads, sys.stdin.buffer):
    try:
        flags = sum(getattr(re, letter.upper()) for letter in case["flags"])
        compiled = re.compile(case["pattern"], flags)
        print(json.dumps([find(compiled, case["way"], *text) for text in case["texts"]]))
    except (re.error, SystemError):
        print("null")
