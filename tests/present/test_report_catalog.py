"""An entry of the catalogue is all that a report needs."""

import inspect
import subprocess
import sys

import pytest

from tacls.present.reports.catalog import REPORTS
from tests.helpers.commands import PROJECT


@pytest.mark.parametrize("name", REPORTS)
def test_each_option_is_a_parameter_with_a_default(name):
    parameters = inspect.signature(REPORTS[name].load()).parameters
    for option in REPORTS[name].options:
        assert parameters[option.name].default is not inspect.Parameter.empty


def test_a_command_imports_only_its_own_report():
    script = "import sys, tacls.cli; tacls.cli.main(['dag', '-']); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], input="x = a + b", encoding="utf-8", cwd=PROJECT)
    loaded = {name.rpartition(".")[2] for name in modules.split() if name.startswith("tacls.present.reports.")}
    assert loaded == {"catalog", "report", "dags"}
