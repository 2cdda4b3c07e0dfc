#!/usr/bin/python3
import json
import tempfile
import unittest
from pathlib import Path

from count_cases import count_report, count_run


def finished(name):
    return {"finished": {"exitCode": {"name": name}}}


class CountRunTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="a b")))

    def result(self, status, cases):
        report = self.folder / f"{status}.xml"
        report.write_text(f"<testsuites><testsuite>{cases}</testsuite></testsuites>")
        outputs = [{"name": "test.xml", "uri": report.as_uri()}]
        return {"testResult": {"status": status, "testActionOutput": outputs}}

    def count(self, *events):
        record = self.folder / "record"
        record.write_text("".join(json.dumps(event) + "\n" for event in events))
        return dict(+count_run(record))

    def test_counts_each_case_once(self):
        good = "<testcase/><testcase><skipped/></testcase><testcase status='notrun'/>"
        bad = "<testcase/><testcase><failure/><failure/></testcase><testcase><error/></testcase>"
        self.assertEqual(
            self.count(
                self.result("PASSED", good), self.result("FAILED", bad), finished("TESTS_FAILED")
            ),
            {"passed": 2, "failed": 2, "skipped": 2},
        )

    def test_a_report_that_pytest_did_not_write_is_a_failure(self):
        (self.folder / "empty.xml").touch()
        self.assertEqual(count_report(self.folder / "empty.xml"), {"failed": 1})

    def test_a_leak_after_the_last_case_is_a_failure(self):
        events = [self.result("FAILED", "<testcase/>"), finished("SUCCESS")]
        self.assertEqual(self.count(*events), {"passed": 1, "failed": 1})

    def test_each_target_that_does_not_build_is_a_failure(self):
        events = [{"completed": {}}, {"completed": {}}, {"completed": {"success": True}}]
        self.assertEqual(self.count(*events, finished("BUILD_FAILURE")), {"failed": 2})

    def test_a_run_that_never_finishes_is_a_failure(self):
        self.assertEqual(self.count(), {"failed": 1})


if __name__ == "__main__":
    unittest.main()
