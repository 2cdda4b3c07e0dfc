"""The sample that stands for an answer's points. No server is needed."""

import numpy as np
import pytest

from h2bem import Answer
from h2bem._problems.answer import answer_message


def rows(data):
    return np.frombuffer(data).reshape(-1, 3)


def test_a_few_points_are_sent_as_they_are(noise):
    points, directions = noise(3, 400).T, noise(2, 5, 3)
    message = answer_message(
        Answer(points=points, gradient=True, directions=directions, total=True)
    )
    assert np.array_equal(rows(message.points), points)
    assert np.array_equal(rows(message.directions), directions.reshape(-1, 3))
    assert (message.scattered, message.gradient, message.total) == (False, True, True)


@pytest.mark.parametrize("shape", [(400, 400, 1), (200, 200, 1), (40, 100, 4), (20, 20, 20)])
def test_a_sample_covers_a_grid(shape):
    grid = np.moveaxis(np.indices(shape), 0, -1)
    message = answer_message(Answer(points=grid))
    assert message == answer_message(Answer(points=grid))
    chosen = rows(message.points)
    assert len(np.unique(chosen, axis=0)) == len(chosen) == 400
    bins = np.minimum(shape, 3)
    counts, _ = np.histogramdd(chosen, bins, [(-0.5, each - 0.5) for each in shape])
    assert counts.min() > 0.3 * counts.mean()
