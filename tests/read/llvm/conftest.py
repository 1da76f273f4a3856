import pytest

from tests.helpers.llvm import Lli


@pytest.fixture(scope="session")
def lli(tmp_path_factory):
    return Lli(tmp_path_factory.mktemp("lli"))
