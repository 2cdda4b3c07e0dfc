import re

import numpy as np
import pytest

import h2bem

MATRIX = np.array([[6, -2, -1], [-2, 9, -3], [-1, -3, 8.0]])
NAMES = ("a", "b", "c")


def elements(text, letter):
    words = (line.split() for line in text.splitlines() if line.startswith(letter))
    return {(first, second): float(value) for _, first, second, value in words}


def ports(text):
    lines = text.replace("\n+", "").splitlines()
    return next(line for line in lines if line.startswith(".subckt")).split()[2:]


def test_the_capacitors_are_the_row_sums_and_the_negated_entries(tmp_path):
    text = h2bem.Capacitance(MATRIX, NAMES, None).to_spice(tmp_path / "bus.cir", name="bus")
    assert (tmp_path / "bus.cir").read_text() == text
    assert ".subckt bus a b c ref\n" in text
    assert text.endswith(".ends bus\n")
    to_ground = {("a", "ref"): 3, ("b", "ref"): 4, ("c", "ref"): 4}
    assert elements(text, "C") == {**to_ground, ("a", "b"): 2, ("a", "c"): 1, ("b", "c"): 3}
    assert elements(text, "R") == {}


def test_conductances_become_resistors():
    text = h2bem.Capacitance(MATRIX, NAMES, None, siemens=MATRIX / 10, frequency=50).to_spice()
    ohms = {ends: 10 / value for ends, value in elements(text, "C").items()}
    assert elements(text, "R") == pytest.approx(ohms)
    assert "at 50 Hz" in text


def test_chosen_columns_give_the_elements_at_their_conductors():
    text = h2bem.Capacitance(MATRIX[:, [2, 0]], NAMES, None, columns=("c", "a")).to_spice()
    known = {("c", "ref"): 4, ("c", "a"): 1, ("c", "b"): 3, ("a", "ref"): 3, ("a", "b"): 2}
    assert elements(text, "C") == known
    assert ports(text) == [*NAMES, "ref"]
    assert "Only 2 of 3 columns" in text


def test_noise_is_left_out():
    shielded = np.array([[2, -2.001], [-2.001, 4]])
    text = h2bem.Capacitance(shielded, ("core", "shell"), None).to_spice()
    assert set(elements(text, "C")) == {("core", "shell"), ("shell", "ref")}
    assert "* Left out as noise: 1 capacitances from -0.001 to 0." in text


def test_an_element_below_its_estimate_is_marked_and_kept():
    errors = np.array([[3.5, 1, 1.5], [1, 3, 1], [1.5, 1, 7]])
    plain = h2bem.Capacitance(MATRIX, NAMES, None).to_spice()
    text = h2bem.Capacitance(
        MATRIX, NAMES, None, farad_errors=errors, estimated_error=0.36
    ).to_spice()
    assert elements(text, "C") == elements(plain, "C")
    marks = re.findall(r"^\* below its estimated error of (\S+).*\n(\S+)", text, re.MULTILINE)
    assert {name: float(error) for error, name in marks} == {"C1_3": 1.5, "C3_0": 4.5}
    assert "estimated error" in text.split(".subckt")[0]
    assert "estimated" not in plain


def test_ports_are_safe_and_distinct():
    names = ("Net", "net", "net_2", "GND", "ref", "0", "a b\n.end", "é", *map(str, range(1, 40)))
    text = h2bem.Capacitance(np.eye(len(names)), names, None).to_spice()
    found = [each.lower() for each in ports(text)]
    assert len(set(found)) == len(found) == len(names) + 1
    assert all(each.isidentifier() and each not in ("gnd", "0") for each in found)
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 80
    assert "\n.end\n" not in text
