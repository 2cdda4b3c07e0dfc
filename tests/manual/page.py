"""Runs the code of a Markdown page, in order, and compares what it prints with the page.

Blocks of `sh` share their variables and their folder, and blocks of `python` one interpreter. A
block of `text` right after one is its output, where … stands for any text and a number's last digit
may be off by one. A block that follows a comment `<!-- not run: REASON -->` is left out.
"""

import ast
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

NUMBER = re.compile(r"(?<![\w.])(-?\d+\.(\d+)(e[-+]?\d+)?)")
BLOCK = re.compile(
    r"(<!-- not run: [^\n]*-->\n)?^```(sh|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?",
    re.MULTILINE | re.DOTALL,
)

# Reads a line with a block, and answers with a line of its output. No result may be doubtful.
INTERPRETER = """
import ast, contextlib, io, sys, warnings
import h2bem
warnings.simplefilter("error", h2bem.ResultWarning)
names = {}
for line in sys.stdin:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(ast.literal_eval(line), names)
    print(ascii(output.getvalue()), flush=True)
"""


@dataclass(frozen=True)
class Block:
    language: str
    code: str
    output: str | None


def blocks(text: str) -> list[Block]:
    found = BLOCK.finditer(text)
    return [Block(each[2], each[3], each[4]) for each in found if not each[1]]


def agrees(shown: str, printed: str) -> bool:
    """Runs of white space count as one."""
    shown, printed = (" ".join(each.split()) for each in (shown, printed))
    words = NUMBER.split(shown)[::4]
    literals = (".*?".join(map(re.escape, re.split(" ?… ?", each))) for each in words)
    match = re.fullmatch(r"(-?\d+\.\d+(?:e[-+]?\d+)?)".join(literals), printed)
    return match is not None and all(
        abs(float(actual) - float(number)) < 1.5 * 10 ** -len(digits) * float("1" + exponent)
        for actual, (number, digits, exponent) in zip(
            match.groups(), NUMBER.findall(shown), strict=True
        )
    )


class Session:
    def __init__(self, folder: Path, environment: dict[str, str]) -> None:
        self._folder = folder
        self._environment = environment
        self._python: subprocess.Popen[str] | None = None

    def run(self, block: Block) -> str:
        return self._shell(block.code) if block.language == "sh" else self._interpret(block.code)

    def close(self) -> None:
        if self._python is not None:
            self._python.communicate()

    def _shell(self, code: str) -> str:
        saved = self._folder / ".environment"
        script = f"set -eo pipefail\n{code}\nenv -0 >{saved}"
        output = subprocess.check_output(
            ["bash", "-c", script], cwd=self._folder, env=self._environment, text=True
        )
        pairs = (each.partition("=") for each in os.fsdecode(saved.read_bytes()).split("\0"))
        self._environment = {name: value for name, _, value in pairs if name}
        return output

    def _interpret(self, code: str) -> str:
        if self._python is None:
            self._python = subprocess.Popen(
                ["python", "-c", INTERPRETER],
                cwd=self._folder,
                env=self._environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
        assert self._python.stdin is not None
        assert self._python.stdout is not None
        print(ascii(code), file=self._python.stdin, flush=True)
        answer = self._python.stdout.readline()
        assert answer, f"this failed:\n{code}"
        return str(ast.literal_eval(answer))
