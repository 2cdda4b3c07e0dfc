"""What the arguments become in a request, and what a response becomes. No server is needed."""

from types import SimpleNamespace

import numpy as np
import pytest

import h2bem
from h2bem import FrequencyTable, Medium
from h2bem._problems.capacitance_problem import capacitance_problem
from h2bem._problems.downloads import download_matrices
from h2bem._problems.fetch import download_solution
from h2bem._problems.problem import Problem
from h2bem._problems.surroundings import Surroundings
from h2bem.v1 import problem_pb2 as pb
from h2bem.v1 import problem_service_pb2, solution_pb2


def problem(**options):
    mesh = SimpleNamespace(closed=True, findings=())
    return Problem(mesh, options, Surroundings(options)).message(0)


def capacitance(**options):
    return capacitance_problem(options, Surroundings(options))


def test_only_mixed_dirichlet_data_carry_their_condition():
    alone, mixed = problem(dirichlet={"lid": 1}), problem(dirichlet={"lid": 1}, neumann=0)
    assert (alone.condition, mixed.condition) == (
        alone.CONDITION_DIRICHLET,
        alone.CONDITION_NEUMANN,
    )
    assert [each.condition for each in alone.loads[0].data] == [alone.CONDITION_UNSPECIFIED]
    assert {each.group: each.condition for each in mixed.loads[0].data} == {
        "lid": mixed.CONDITION_DIRICHLET,
        "": mixed.CONDITION_UNSPECIFIED,
    }


def test_media_need_no_data():
    region = h2bem.Region(1, (1, 2, 3), ())
    media = {7: Medium(conductivity=0), (0, 0, 1.5): Medium(density=2j), region: Medium()}
    message = problem(media=media, incident="plane-wave:0,0,1", permittivity=80)
    by_group, by_point, by_region = message.media
    assert by_group == pb.Medium(group="7", conductivity=0)
    assert by_point == pb.Medium(point={"z": 1.5}, density={"imaginary": 2})
    assert by_region == pb.Medium(point={"x": 1, "y": 2, "z": 3})
    assert message.relative_permittivity.real == 80


def test_planes_are_spelt_as_for_the_command():
    message = problem(neumann=1, symmetry=["x=0", "y=-1e-3:odd"], half_space="z=2:ground")
    assert list(message.symmetry_planes) == [
        pb.Plane(axis="AXIS_X"),
        pb.Plane(axis="AXIS_Y", position=-1e-3, odd=True),
    ]
    assert message.half_space == pb.Plane(axis="AXIS_Z", position=2, odd=True)
    assert not capacitance(half_space=["z=0:rigid"]).half_space.odd
    assert not capacitance(symmetry="x=0").HasField("half_space")


def test_tables_serve_impedances_and_velocities():
    table = FrequencyTable([100, "1 kHz"], [1, 2 + 1j])
    message = problem(velocity=[table, "1"], impedance={"wall": table})
    expected = pb.FrequencyTable(
        frequencies=[100, 1000], values=[{"real": 1}, {"real": 2, "imaginary": 1}]
    )
    assert list(message.impedances) == [pb.Impedance(group="wall", table=expected)]
    assert list(message.loads[0].data) == [pb.BoundaryData(table=expected, velocity=True)]


@pytest.mark.parametrize(
    ("given", "texts"),
    [
        ("a,b", ["a", "b"]),
        (("a", 2), ["a", "2"]),
        ([("a", "b"), "net=c+d"], ["a+b", "net=c+d"]),
        ({"net": ["a", 2], "pad": "c", "d": "d"}, ["net=a+2", "pad=c", "d"]),
        ({"lid": np.array([True, False]), "rim": range(3)}, ["lid", "rim"]),
    ],
)
def test_conductors_have_several_groups(given, texts):
    message = capacitance(conductors=given, floating=given)
    assert list(message.conductors) == list(message.floating) == texts


def test_a_capacitance_has_losses():
    assert capacitance(permittivity=4 + 0.1j, frequency="2 GHz", columns="a") == (
        pb.CapacitanceProblem(
            relative_permittivity=4, imaginary_permittivity=0.1, frequency=2e9, columns=["a"]
        )
    )
    assert capacitance(relative_permittivity=3) == pb.CapacitanceProblem(relative_permittivity=3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: capacitance(symmetry="w=0"), "symmetry is 'w=0'"),
        (lambda: capacitance(symmetry="x=nan"), "symmetry is"),
        (lambda: capacitance(symmetry="x=0:soft"), "symmetry is"),
        (lambda: capacitance(half_space="z=0"), "z=0:rigid"),
        (lambda: capacitance(half_space=["z=0:soft", "x=0:soft"]), "only one"),
        (lambda: capacitance(media={"coat": 4}), "must be a Medium"),
        (lambda: capacitance(media=[Medium()]), "must be a dict"),
        (lambda: capacitance(media={None: Medium()}), "names no region"),
        (lambda: capacitance(media={(0, 1): Medium()}), "x, y and z"),
        (lambda: capacitance(media={"a": Medium(density="1")}), r"media\['a'\].density"),
        (lambda: capacitance(conductors={"net": []}), "without groups"),
        (lambda: capacitance(conductors={"a=b": "c"}), "has the name"),
        (lambda: capacitance(permittivity=2, relative_permittivity=2), "the same"),
        (lambda: FrequencyTable([2, 1], [1, 1]), "rise"),
        (lambda: FrequencyTable([1, 2], [1]), "shape"),
        (lambda: FrequencyTable([1], [np.nan]), "finite"),
    ],
)
def test_a_slip_is_refused_with_its_cause(call, words):
    with pytest.raises(h2bem.InvalidArgumentError, match=words):
        call()


def test_a_large_matrix_is_downloaded():
    matrix = {"conductors": list("abc"), "columns": [2, 0], "has_conductances": True}
    solution = solution_pb2.Solution(capacitance=matrix)
    solution.capacitance.needs_download = True
    part = problem_service_pb2.DownloadCapacitanceResponse
    parts = [part(farads=[0, 1, 2]), part(farads=[3, 4, 5], siemens=range(6, 12))]
    replica = SimpleNamespace(read_all=lambda *_: parts)
    matrices = download_matrices(replica, solution)
    assert np.array_equal(matrices[:2], np.arange(12).reshape(2, 3, 2))
    assert matrices[2:] == (None, None)
    solution.summary.estimated_error = 0.01
    parts += [part(farad_errors=range(12, 18)), part(siemens_errors=range(18, 24))]
    assert np.array_equal(download_matrices(replica, solution), np.arange(24).reshape(4, 3, 2))
    for _ in range(3):
        parts.pop()
        with pytest.raises(h2bem.DataLossError):
            download_matrices(replica, solution)


def test_powers_have_the_axes_of_the_loads_and_the_steps():
    def solution(has_load_axis, **power):
        array = {"name": "dirichlet", "shape": {"scalar_type": "SCALAR_TYPE_FLOAT64"}}
        message = solution_pb2.Solution(arrays=[array], power=power)
        replica = SimpleNamespace(read_all=lambda *_: [])
        return download_solution(replica, message, None, None, has_load_axis)

    static, driven = solution(False), solution(False, radiated=[2])
    assert static.radiated_power is None
    assert isinstance(driven.radiated_power, float)
    assert solution(True, absorbed=[2]).absorbed_power.shape == (1,)
    sweep = h2bem.Sweep([static, driven], False)
    assert np.array_equal(sweep.radiated_power, [np.nan, 2], equal_nan=True)
    assert sweep[:1].radiated_power is None
