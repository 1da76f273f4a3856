"""The tree says what it holds. `make lint` checks the layers."""

import pkgutil
from importlib import import_module

import grimp
import networkx

from tacls.diagnose import rules
from tacls.diagnose.catalog import RULES
from tests.helpers.commands import PROJECT


def packages_in(folder):
    return {path.parent.name for path in (PROJECT / folder).glob("*/__init__.py")}


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("tacls", cache_dir=None)
    imports = networkx.DiGraph(
        (each, other) for each in graph.modules for other in graph.find_modules_directly_imported_by(each)
    )
    assert len(imports) > 100
    assert [circle for circle in networkx.strongly_connected_components(imports) if len(circle) > 1] == []


def test_each_rule_with_a_check_has_the_file_that_its_code_names():
    by_subject = {"reading_errors", "llvm_errors", "notices"}
    files = {code: rule.__module__.rpartition(".")[2] for code, rule in RULES.items()}
    assert set(files.values()) == {each.name for each in pkgutil.iter_modules(rules.__path__)}
    for code, rule in RULES.items():
        if files[code] in by_subject:
            assert not rule.kinds and "find" not in vars(rule), code
        else:
            assert files[code] == code.replace("-", "_")


def test_every_package_says_what_it_holds():
    names = [each.name for each in pkgutil.walk_packages([str(PROJECT / "tacls")], "tacls.") if each.ispkg]
    assert names
    assert [name for name in names if not import_module(name).__doc__] == []


def test_the_tests_and_the_architecture_page_follow_the_package():
    page = (PROJECT / "docs/architecture.md").read_text()
    assert packages_in("tests") - {"helpers", "corpus", "project"} == packages_in("tacls")
    assert [name for name in packages_in("tacls") if f"| `{name}`" not in page] == []
