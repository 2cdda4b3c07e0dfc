"""The README and the tutorials do what they say. tools/test --python runs this."""

import os
import re
import sys
from pathlib import Path

import pytest
from page import Block, Session, agrees, blocks

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("*/README.md"), ROOT / "README.md"])


def run_page(name, folder, environment):
    for each in "client", "examples", "tools", "bazel-bin":
        (folder / each).symlink_to(ROOT / each)
    session = Session(folder, {**environment, "MPLBACKEND": "agg"})
    found = blocks((ROOT / name).read_text())
    assert any(block.output for block in found)
    try:
        for block in found:
            # Leave out tools/test, which is what runs this test.
            code = block.code.replace("\ntools/test\n", "\n")
            printed = session.run(Block(block.language, code, None))
            assert block.output is None or agrees(block.output, printed), f"{code}\n{printed}"
    finally:
        session.close()
    for picture in re.findall(r"[\w-]+\.png", "".join(block.code for block in found)):
        assert (folder / picture).read_bytes().startswith(b"\x89PNG")


@pytest.fixture
def environment():
    """The caller's environment, without the variables that lead to the caller's server."""
    is_kept = re.compile(r"(?!H2BEM_)|H2BEM_CUDA").match
    return {name: value for name, value in os.environ.items() if is_kept(name)}


def test_the_readme_needs_nothing_but_a_checkout(tmp_path, environment):
    del environment["PYTHONPATH"]
    environment["PATH"] = os.pathsep.join(
        each for each in environment["PATH"].split(os.pathsep) if "/bazel-bin/" not in each
    )
    run_page("README.md", tmp_path, environment)


@pytest.mark.parametrize(
    "name",
    [
        "docs/electrostatics.md",
        "docs/acoustics.md",
        "docs/python.md",
        "docs/bempp.md",
        "client/python/README.md",
    ],
)
def test_a_page_prints_what_it_shows(name, tmp_path, environment):
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
    run_page(name, tmp_path, environment)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        text = re.sub(
            r"^```.*?^```|`[^`\n]*`", "", page.read_text(), flags=re.MULTILINE | re.DOTALL
        )
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            target = page.parent / file if file else page
            assert target.exists(), (page, file)
            assert not anchor or anchor in anchors(target), (page, file, anchor)
    listed = set(
        re.findall(r"^\| \[.*?\]\((.*?)\)", (ROOT / "README.md").read_text(), re.MULTILINE)
    )
    assert listed >= {f"docs/{page.name}" for page in ROOT.glob("docs/*.md")}


def test_output_agrees_to_its_last_digit_and_no_further():
    assert agrees("C 2.50e-12 F\n…\nin … s", "C  2.51e-12 F\nmore\nin 3.3 s")
    assert not agrees("C 2.50e-12 F", "C 2.52e-12 F")
    assert not agrees("5 steps", "6 steps")
    assert not agrees("1.0", "1.0 and more")
