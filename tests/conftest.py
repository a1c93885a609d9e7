from dataclasses import asdict

import pytest
from hypothesis import settings

import rauzy_helpers as rh

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _restore_limits():
    before = asdict(rh.limits)
    yield
    for name, value in before.items():
        setattr(rh.limits, name, value)
