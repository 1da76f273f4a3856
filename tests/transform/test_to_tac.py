"""What `tacls lower` writes. test_differential.py runs it on random programs."""

from tacls.read.document import Document
from tacls.transform.to_tac import as_house_tac
from tests.helpers.fixtures import printed


def test_ssa_keeps_main_as_the_start_after_global_declarations():
    assert printed(as_house_tac(Document.of("GLOBAL_DEC g 4\nFUNCTION main :\nWRITE #1"), ssa=True)) == ["1"]
