import gzip
import pickle

import numpy as np
import pandas as pd
import pytest

from problog_rs import ProbLogWarning, Program, Term, errors

LINKS = [("TP53", "MDM2", 0.75), ("MDM2", "p 21", 0.5)]
FRAME = pd.DataFrame(LINKS, columns=["a", "b", "p"])


@pytest.mark.parametrize(
    ("rows", "probability"),
    [
        (LINKS, -1),
        (iter(LINKS), np.int64(2)),
        (FRAME, "p"),
        (FRAME.to_dict("records"), "p"),
        (FRAME.to_dict("list"), "p"),
        (FRAME[["a", "b"]], FRAME.p),
        (np.array([link[:2] for link in LINKS]), np.array([0.75, 0.5], "f4")),
    ],
)
def test_rows_of_any_shape_are_facts(rows, probability):
    program = Program().add_facts("link", rows, probability=probability)
    assert program.query("link(X,Y)") == {Term("link", a, b): p for a, b, p in LINKS}


def test_columns_and_cells():
    program = Program().add_facts("back", FRAME, columns=["b", "a"])
    program.add_facts("age", pd.DataFrame({"n": [7], "x": [1.5], "ok": [True]}), probability=0.5)
    program.add_facts("deep", [(Term("f", 1), [1, 2], 10**30, 0.25)], probability=-1)
    goals = "back('MDM2','TP53')", "age(7,1.5,true)", f"deep(f(1),[1,2],{10**30})"
    assert list(program.query(goals).values()) == [1, 0.5, 0.25]


@pytest.mark.parametrize(
    ("rows", "probability", "message"),
    [
        ([("a", 0.5), ("b", 1.5)], 1, "row 1 has 1.5"),
        ([("a", "0.5")], 1, "row 0 has '0.5'"),
        ([("a", 0.5), ("b",)], 1, "row 1 has 1 cells"),
        ([("a",), (None,)], 0.5, "row 1 has a missing value"),
        (pd.DataFrame({"a": [1, np.nan]}), 0.5, "row 1 has a missing value"),
        (pd.DataFrame({"a": pd.array([1, None], "Int64")}), 0.5, "row 1 has a missing value"),
        ([("a", [None])], 0.5, "row 0 has a missing value"),
        (FRAME, FRAME.p[::-1], "different indexes"),
        (FRAME, "score", "no column 'score'"),
        (["a", "b"], [0.5], "2 rows and 1 probabilities"),
    ],
)
def test_bad_rows_are_named(rows, probability, message):
    with pytest.raises(errors.InvalidValue, match=message):
        Program().add_facts("f", rows, probability=probability)


@pytest.mark.parametrize(
    ("rows", "probability"),
    [
        (["x", "y"], {0: 0.2, 1: 0.3}),
        (FRAME.to_dict(), "p"),
        ({"a": "xy"}, None),
        ([b"ab"], None),
        ([{"a", "b"}], None),
        (np.array(["2020-01-01"], "datetime64[ns]"), None),
    ],
)
def test_what_would_be_misread_is_refused(rows, probability):
    with pytest.raises(TypeError):
        Program().add_facts("f", rows, probability=probability)


def test_an_empty_frame_is_a_predicate_without_facts():
    assert Program().add_facts("link", FRAME[:0], probability="p").probability("link(_,_)") == 0


def test_a_table_file_is_read_as_by_the_command(tmp_path):
    path = tmp_path / "links.csv.gz"
    path.write_bytes(gzip.compress("from;to;score\r\nTP53;MDM2;750\r\n".encode("utf-16")))
    program = Program().add_table("link", path, scale=1000, columns=[1, "from"])
    assert program.probability("link('MDM2','TP53')") == 0.75


def test_a_file_is_loaded_once_and_a_copy_needs_no_file(tmp_path):
    (tmp_path / "main.pl").write_text(":- consult(part). 0.5::a.")
    (tmp_path / "part.pl").write_text(":- consult('./main.pl'). 0.5::b.")
    program = Program.from_file(tmp_path / "main.pl", tmp_path / "part")
    program.add_facts("c", [()], probability=0.5)
    for file in tmp_path.iterdir():
        file.unlink()
    assert pickle.loads(pickle.dumps(program)).probability("a, b, c") == 0.125


def test_file_access_can_be_turned_off(tmp_path):
    (tmp_path / "part.pl").write_text("a.")
    with pytest.raises(errors.ConsultError, match="turned off"):
        Program(f":- consult({Term(str(tmp_path / 'part.pl'))}).", files=False)


def test_a_load_that_fails_adds_nothing(tmp_path):
    program, part = Program("0.5::a."), tmp_path / "part.pl"
    text = f"0.5::a. :- consult({Term(str(part))})."
    part.write_text("b(")
    with pytest.raises(errors.ParseError):
        program.add(text)
    assert program.probability("a") == 0.5
    part.write_text("b.")
    assert program.add(text).probability("a, b") == 0.75


def test_a_copy_grows_by_itself(alarm):
    assert alarm.copy().add("alarm.").probability("alarm") == 1
    assert alarm.probability("alarm") == pytest.approx(0.28)


def test_output_and_warnings_go_to_python(capsys):
    with pytest.warns(ProbLogWarning) as warned:
        Program(":- write(hello), nl.\n:- fail.")
    assert (capsys.readouterr().out, warned[0].lineno) == ("hello\n", 2)


def test_errors_have_their_file_and_line(tmp_path):
    path = tmp_path / "rules.pl"
    path.write_text("b.\na :- b, missing(1).\n")
    with pytest.raises(errors.UnknownClause) as raised:
        Program.from_file(path).query("a")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line, error.column) == (str(path), 2, 9)
    assert f"missing/1 at {path}:2:9\n  a :- b, missing(1)." in str(error)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("a(.", errors.ParseError),
        ("2::a.", errors.InvalidValue),
        ("a :- _ is 1 / 0.", errors.EvaluationError),
        ("0.5::b. a :- b, \\+ a.", errors.NegativeCycle),
        ("0.5::a. evidence(a). evidence(\\+ a).", errors.InconsistentEvidenceError),
        ("a :- throw(oops).", errors.GroundingError),
    ],
)
def test_each_kind_of_error_has_a_class(text, kind):
    with pytest.raises(kind):
        Program(text).query("a")
