"""Decaf: parameters after BeginFunc, arguments in reverse, its runtime, and calls through method tables."""

import pytest

from tacls.present.navigation import name_at, renamed
from tacls.support.errors import TaclsError
from tacls.transform.to_tac import as_house_tac
from tests.helpers.commands import function_data, output
from tests.helpers.fixtures import after_passes, document, findings, printed

SHAPES = """
_Square.Area:
    BeginFunc 8 (this, less) ;
    _tmp0 = *(this + 4) ;
    _tmp1 = _tmp0 * _tmp0 ;
    _tmp2 = _tmp1 - less ;
    Return _tmp2 ;
    EndFunc ;
VTable Square =
    _Square.Area,
    _Square.Area,
;
main:
    BeginFunc 24 () ;
    _tmp3 = 8 ;
    PushParam _tmp3 ;
    s = LCall _Alloc ;
    PopParams 4 ;
    *(s) = Square ;
    end = s + 8 ;
    *(end + -4) = 65537 ;
    _tmp4 = *(s) ;
    _tmp5 = *(_tmp4 + 4) ;
    PushParam 3 ;
    PushParam s ;
    _tmp6 = ACall _tmp5 ;
    PopParams 8 ;
    PushParam _tmp6 ;
    LCall _PrintInt ;
    PopParams 4 ;
    EndFunc ;
"""


def test_a_method_is_called_through_its_table_in_32_bits():
    assert findings(SHAPES) == []
    for text in (SHAPES, after_passes(SHAPES), as_house_tac(document(SHAPES))):
        assert printed(text) == ["131070"]


def test_the_runtime_reads_numbers_and_whole_lines(tmp_path):
    calls = ["n = LCall _ReadInteger", "a = LCall _ReadLine", "PushParam a", 'PushParam "two words"']
    calls += ["b = LCall _StringEqual", "PushParam b", "LCall _PrintBool", "PushParam a", "LCall _PrintString"]
    (path := tmp_path / "io.tac").write_text("main:\nBeginFunc 0 () ;\n" + " ;\n".join(calls))
    assert output("run", path, stdin="7\ntwo words\n") == "truetwo words"


def test_halt_ends_its_block():
    blocks = function_data("cfg", "-", stdin="read k\nIfZ k Goto _L0 ;\nLCall _Halt ;\n_L0:\nprint k")["blocks"]
    assert (blocks[1]["successors"], blocks[1]["exits"]) == ([], True)


def test_a_method_in_a_table_is_not_renamed():
    shapes = document(SHAPES)
    with pytest.raises(TaclsError, match="part of a VTable"):
        renamed(shapes, *name_at(shapes, 0, 3), "other")
