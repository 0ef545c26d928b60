"""JUnit XML, for the test tabs of CI services: a suite for each file and a case for each finding."""

from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from auditor.findings import Finding
from auditor.output.concise import one_line
from auditor.output.escape import printable

_NAME = "oxce-audit"


def render(findings: Sequence[Finding], fails: Callable[[Finding], bool]) -> str:
    """A finding that does not fail the build is a skipped case, so that the tab agrees with the exit code."""
    root = Element("testsuites", name=_NAME)
    suites: dict[str, Element] = {}
    for finding in findings:
        if finding.file not in suites:
            suites[finding.file] = SubElement(root, "testsuite", name=printable(finding.file))
        suites[finding.file].append(_case(finding, fails(finding)))
    if not findings:  # some services take a report without cases for a broken one
        SubElement(SubElement(root, "testsuite", name=_NAME), "testcase", name="no findings", classname=_NAME)
    for group in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            group.set(count, str(len(list(group.iter(tag)))))
    indent(root)
    # Character references keep the file valid whatever encoding a console applies, and keep `##[` from a CI runner.
    text = tostring(root, encoding="us-ascii").decode().replace("##", "#&#35;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _case(finding: Finding, failed: bool) -> Element:
    file = printable(finding.file)
    name = f"{finding.rule} at {finding.line}:{finding.column}"
    case = Element("testcase", name=name, classname=file, file=file, line=str(finding.line))
    outcome = SubElement(case, "failure" if failed else "skipped", message=printable(finding.message))
    if failed:
        outcome.set("type", finding.severity)
    outcome.text = "\n".join([one_line(finding), printable(finding.source_line), printable(finding.help)])
    return case
