"""Answers cases with Python's re, pcre2test or grep, as the one argument says.

engines.rs describes the lines read and written.
"""

import json
import os
import re
import signal
import subprocess
import sys
import warnings
from itertools import accumulate
from typing import NoReturn, TypedDict

Verdicts = list[bool | None]


class Case(TypedDict):
    pattern: str
    flags: str
    texts: list[str]


class Answer(TypedDict, total=False):
    error: str
    whole: Verdicts
    search: Verdicts


def give_up(*_: object) -> NoReturn:
    raise TimeoutError


def set_timer(seconds: float) -> None:
    """Pyodide has no timers."""
    if sys.platform != "emscripten":
        signal.signal(signal.SIGVTALRM, give_up)
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)


def python(case: Case) -> Answer:
    flags = sum(getattr(re, letter.upper()) for letter in case["flags"])
    try:
        regex = re.compile(case["pattern"], flags)
    except (re.error, OverflowError, ValueError) as error:
        return {"error": str(error)}
    answer: Answer = {"whole": [], "search": []}
    try:
        set_timer(0.05 + len(case["texts"]) / 1000)
        for text in case["texts"]:
            answer["whole"].append(bool(regex.fullmatch(text)))
            answer["search"].append(bool(regex.search(text)))
        set_timer(0)
    except TimeoutError:
        pass
    return answer


PCRE_OPTIONS = {
    "i": "caseless",
    "m": "multiline",
    "n": "no_auto_capture",
    "r": "caseless_restrict",
    "s": "dotall",
    "u": "ucp",
    "x": "extended",
    "A": "anchored",
    "D": "dollar_endonly",
    "J": "dupnames",
    "U": "ungreedy",
}


def pcre_script(case: Case) -> str:
    # Auto-possessification is meant to change no result, but does: see docs/dialects.md.
    options = ["hex", "utf", "no_auto_possess"] + [PCRE_OPTIONS[flag] for flag in case["flags"]]
    lines = [f"/{case['pattern'].encode().hex()}/{','.join(options)}"]
    for text in case["texts"]:
        subject = "".join(f"\\x{{{ord(c):x}}}" for c in text) + "\\=match_limit=50000"
        lines += [subject + ",anchored,endanchored", subject]
    return "\n".join(lines) + "\n\n"


def pcre_answer(report: str) -> Answer:
    lines = report.split("\n")
    # The limit on the size of a compiled pattern depends on how PCRE2 was built.
    if "regular expression is too large" in lines[1]:
        return {}
    if lines[1].startswith("Failed: error "):
        return {"error": lines[1]}
    outcomes = {" 0:": True, "No ": False, "Fai": None}
    verdicts = [outcomes[line[:3]] for line in lines if line[:3] in outcomes]
    return {"whole": verdicts[0::2], "search": verdicts[1::2]}


def pcre(cases: list[Case]) -> list[Answer]:
    command = [os.environ.get("PCRE2TEST", "pcre2test"), "-q"]
    scripts = [pcre_script(case).encode() for case in cases]
    answers: list[Answer] = []
    while len(answers) < len(cases):
        run = subprocess.run(command, input=b"".join(scripts[len(answers) :]), stdout=subprocess.PIPE)
        reports = re.split(r"\n\n(?=/[0-9a-f]*/hex,)", run.stdout.decode(errors="replace"))
        # pcre2test 10.47 gives up at an error whose place lies within a character.
        assert run.returncode == 0 or "splits a UTF character" in reports[-1], reports[-1]
        answers += map(pcre_answer, reports)
    return answers


def run_grep(options: list[str], pattern: str, texts: list[str]) -> Verdicts:
    """Raises ValueError if grep rejects the pattern."""
    records = "".join(text.replace("\0", "") + "\0" for text in texts).encode()
    command = ["grep", "-azn", *options, "-e", pattern]
    try:
        run = subprocess.run(command, input=records, capture_output=True, timeout=0.3)
    except subprocess.TimeoutExpired:
        return []
    if run.returncode > 1:
        raise ValueError(run.stderr.decode(errors="replace"))
    if run.returncode < 0:
        return []
    found = {int(record.split(b":")[0]) for record in run.stdout.split(b"\0")[:-1]}
    # Even with -z, glibc lets ^ and $ hold beside a newline that the match itself reads.
    has_inner_anchor = re.search(r"[^[]\^|\$.", pattern, re.DOTALL)
    unfit = {"\0", "\n"} if has_inner_anchor else {"\0"}
    return [n in found if unfit.isdisjoint(text) else None for n, text in enumerate(texts, 1)]


def has_plain_parenthesis(pattern: str) -> bool:
    """Whether some ) of an extended expression closes no group."""
    operators = re.sub(r"\\.|\[\^?\]?(\[([:.=]).*?\2\]|[^]])*\]", "", pattern)
    return min(accumulate((c == "(") - (c == ")") for c in operators), default=0) < 0


def grep(case: Case, form: str) -> Answer:
    pattern, texts = case["pattern"], case["texts"]
    if "\0" in pattern:
        return {}
    options = [form] + ["-i"] * ("i" in case["flags"])
    try:
        search = run_grep(options, pattern, texts)
    except ValueError as error:
        return {"error": str(error)}
    # -x puts the pattern in parentheses, which a plain ) would close.
    if form == "-E" and has_plain_parenthesis(pattern):
        return {"whole": [], "search": search}
    return {"whole": run_grep([*options, "-x"], pattern, texts), "search": search}


def main(engine: str) -> None:
    warnings.simplefilter("ignore")
    os.environ["LC_ALL"] = "C.utf8"
    cases: list[Case] = [json.loads(line) for line in sys.stdin.buffer]
    if engine == "pcre":
        answers = pcre(cases)
    elif engine == "python":
        answers = [python(case) for case in cases]
    else:
        answers = [grep(case, engine) for case in cases]
    for answer in answers:
        print(json.dumps(answer))


main(sys.argv[1])
