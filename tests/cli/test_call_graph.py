"""`tacls cfg --graph calls`."""

import json

from tests.helpers.commands import output, tacls

PROGRAM = """\
global g
func get(p)
    x = *p
    return x
end
func set(n)
    g = n
    call set(n)
end
func main()
    read a
    b = get(&a)
    c = get(&a)
    print b, c
end
"""
GRAPH = ("cfg", "-", "--graph", "calls")


def test_json():
    get, set_, main = json.loads(output(*GRAPH, "--format", "json", stdin=PROGRAM))["functions"]
    assert (get["pure"], get["loads"], get["returns"]) == (True, ["*p"], "surely")
    assert (set_["recursive"], set_["writes"], set_["returns"]) == (True, ["g"], "never")
    assert main["calls"] == [{"name": "get", "defined": True, "lines": [12, 13]}]
    assert (main["loads"], main["effects"]) == ([], ["input", "output"])
    assert "It prints at line 14." in main["why"]


def test_a_function_limits_it_to_what_that_leads_to():
    rows = output(*GRAPH, "--function", "main", stdin=PROGRAM).splitlines()[3:-1]
    assert [row.split()[:2] for row in rows] == [["get", "∅"], ["main", "get"]]


def test_drawings():
    assert 'n0_2 -> n0_0 [label="×2"];' in output(*GRAPH, "--format", "dot", stdin=PROGRAM)
    assert "n0_1 -.-> n0_1" in output(*GRAPH, "--format", "mermaid", stdin=PROGRAM)


def test_a_push_that_no_call_takes_is_the_reason():
    (found,) = json.loads(output(*GRAPH, "--format", "json", stdin="func f(n)\nparam n\nreturn n\nend"))["functions"]
    assert found["why"] == ["It has pushed arguments that do not match its calls, at line 2."]


def test_files_with_little_to_show():
    assert json.loads(output(*GRAPH, "--format", "json", stdin="")) == {"functions": []}
    broken = tacls(*GRAPH, "--format", "json", stdin=PROGRAM.replace("x = *p", "x = = p"))
    assert broken.status == 1
    assert json.loads(broken.out)["functions"][2]["why"] == ["It calls get at line 12, and get may do anything."]
    assert "--analysis" in tacls(*GRAPH, "--analysis", "live", stdin=PROGRAM).err
