import pytest
from hypothesis import HealthCheck, settings

import sage_nabla.glue.sage  # noqa: F401  (starts Sage, so that tests can import any part of it)
from sage_nabla import configure

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def no_cache():
    """Compute afresh, and keep doctored results out of the cache."""
    with configure(cache_mb=0):
        yield
