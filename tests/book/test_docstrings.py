"""Docstrings reach the reference as they were written."""

from openvertex_sphinx.docstrings import escape


def test_only_running_text_is_escaped():
    lines = ["With h_{k}::", "", "    H = h_{k}", "    = |x|", "", "|x| and `a|b`", "", ">>> a | b"]
    expected = [r"With h\_{k}::", *lines[1:5], r"\|x\| and `a|b`", *lines[6:]]
    escape(None, "method", "hamiltonian", None, None, lines)
    assert lines == expected
