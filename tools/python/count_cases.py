"""Counts test cases, from Bazel's --build_event_json_file records and pytest's .xml reports.

Prints `N passed, N failed` and exits with 1 unless a case passed and none failed.
"""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    """What became of one <testcase> of a JUnit report."""
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    if case.find("skipped") is not None or case.get("status") == "notrun":
        return "skipped"
    return "passed"


def count_report(path: str | Path) -> Counter[str]:
    """The cases of a JUnit report. One that is missing or cut short is a failure."""
    try:
        return Counter(outcome(case) for case in ElementTree.parse(path).iter("testcase"))
    except (OSError, ElementTree.ParseError):
        return Counter(failed=1)


def count_program(result: Mapping[str, Any]) -> Counter[str]:
    """The cases of one test program. A crash, a leak or a time-out is at least one failure."""
    counts: Counter[str] = Counter()
    for output in result.get("testActionOutput", []):
        if output["name"] == "test.xml":
            counts += count_report(unquote(urlparse(output["uri"]).path))
    if result.get("status") != "PASSED":
        counts["failed"] = max(counts["failed"], 1)
    return counts


def count_run(record: Path) -> Counter[str]:
    """The cases of one run of Bazel. Each target that did not build is a failure."""
    counts: Counter[str] = Counter()
    succeeded = False
    for line in record.read_text(encoding="utf-8").splitlines():
        event = json.loads(line)
        if "testResult" in event:
            counts += count_program(event["testResult"])
        elif "completed" in event and not event["completed"].get("success"):
            counts["failed"] += 1
        elif "finished" in event:
            succeeded = event["finished"]["exitCode"]["name"] == "SUCCESS"
    if not succeeded:
        counts["failed"] = max(counts["failed"], 1)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="*", type=Path)
    parser.add_argument("--status", type=int, help="the exit status of one more case, run apart")
    options = parser.parse_args()
    counts: Counter[str] = Counter()
    for record in options.records:
        counts += count_report(record) if record.suffix == ".xml" else count_run(record)
    if options.status is not None:
        counts["failed" if options.status else "passed"] += 1
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
    return 0 if counts["passed"] and not counts["failed"] else 1


if __name__ == "__main__":
    sys.exit(main())
