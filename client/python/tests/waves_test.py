"""Operators whose far field is plane waves, from Python and from the command."""

from pathlib import Path

import numpy as np
import pytest

import h2bem

SAMPLES = Path(__file__).parents[3] / "client/local/samples/version_1"
OPTIONS = {"wavenumber": 13, "tolerance": 1e-3}


def test_they_give_the_product_of_blocks_in_less_memory(server, noise, error):
    blocks = server.hypersingular("sphere:32", **OPTIONS)
    waves = server.hypersingular("sphere:32", form="waves", **OPTIONS)
    assert (blocks.info.wave_levels, waves.info.wave_levels > 0) == (0, True)
    assert waves.info.bytes < blocks.info.bytes / 4
    x = noise(waves.shape[1], 2, is_complex=True)
    assert error(waves @ x, blocks @ x) < 1e-3
    assert waves.check().error < 1e-3


def test_a_saved_one_is_multiplied_by_a_server_and_by_nothing_else(server, tmp_path, noise):
    remote = server.double_layer("sphere:32", space="p1", form="rounded_waves", **OPTIONS)
    remote.save(tmp_path / "k.h2op")
    x = noise(remote.shape[1])
    assert np.array_equal(server.upload(tmp_path / "k.h2op") @ x, remote @ x)
    with pytest.raises(h2bem.UnimplementedError, match="only a server multiplies"):
        h2bem.load(tmp_path / "k.h2op") @ x


def test_the_command_saves_and_applies_one(command, tmp_path, noise):
    flags = "--operator=single-layer", "--space=p1", "--wavenumber=13", "--form=waves"
    report = command("assemble", "sphere:32", *flags, "--out=v.h2op")
    assert (report["form"], report["wave_levels"] > 0) == ("waves", True)
    np.save(tmp_path / "x.npy", noise(report["columns"]))
    command("apply", "v.h2op", "--in=x.npy", "--out=saved.npy")
    command("apply", "sphere:32", *flags, "--in=x.npy", "--out=fresh.npy")
    assert np.array_equal(np.load(tmp_path / "saved.npy"), np.load(tmp_path / "fresh.npy"))


# Beside the file is its first product with x[i] = cos(i). The waves may come to take other levels.
@pytest.mark.filterwarnings("ignore:The mesh has")
def test_the_first_file_with_them_keeps_its_product(server, error):
    remote = server.upload(SAMPLES / "waves.h2op")
    assert remote.info.wave_levels > 0
    x = np.cos(np.arange(remote.shape[1]))
    assert error(remote @ x, np.load(SAMPLES / "waves.npy")) < 1e-3
