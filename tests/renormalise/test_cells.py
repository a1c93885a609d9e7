import numpy as np
import pytest
from references import random_rules, short

import rauzy_helpers as rh
from rauzy_helpers._renormalise.cells import strip_cells
from rauzy_helpers._tilings.geometry import geometry_of

RULES = ["sigma", "thue_morse", "non_pisot", "totally_real", *random_rules(3, 12, letters=(2, 3))]


@pytest.mark.parametrize("rule", RULES, ids=short)
def test_the_cell_of_a_sum_gives_the_sum_back(rule):
    distances = rh.PairCorrelations(rule).sample(3000).coordinates.T.astype(float)
    sources, shifts = distances[:, 1001::2], distances[:, :7]
    cells = strip_cells(geometry_of(rule).module, sources, shifts)
    numbers = cells.numbers(np.arange(7), np.zeros(7, int))
    assert (numbers.min(), numbers.max()) == (0, cells.count - 1)
    for shift, row in zip(shifts.T, numbers, strict=True):
        assert (cells.coordinates(row) == sources + shift[:, None]).all()
