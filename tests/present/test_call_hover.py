import pytest

from tacls.present.hover.markdown import with_summary
from tacls.read.document import Document
from tacls.represent.ir.program import Function

TEXT = "func twice(n)\nx = n + n\nreturn x\nend\nfunc main()\ny = call twice(2)\nz = call other(y)\nprint z\nend\n"


@pytest.mark.parametrize(("line", "column", "name"), [(0, 5, "twice"), (5, 9, "twice"), (6, 9, "other")])
def test_a_function_is_explained_where_it_is_defined_and_where_it_is_called(line, column, name):
    assert f"`{name}`" in with_summary(Document.of(TEXT), line, column, None).markdown


def test_a_hover_on_a_plain_line_does_not_list_the_names_of_its_function(monkeypatch):
    document = Document.of(TEXT)
    monkeypatch.delattr(Function, "occurrences")
    assert with_summary(document, 1, 0, None) is None
