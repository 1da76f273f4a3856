import pytest

from tests.helpers.gcc import Gcc


@pytest.fixture(scope="session")
def gcc(tmp_path_factory):
    return Gcc(tmp_path_factory.mktemp("gcc"))
