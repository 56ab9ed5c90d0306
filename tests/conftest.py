import pytest
from hypothesis import HealthCheck, settings

import verifier

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def warm_cache():
    """Compile the sweep kernel here, so that a subprocess finds it in the cache."""
    verifier.sweep("H", 2, 2)
