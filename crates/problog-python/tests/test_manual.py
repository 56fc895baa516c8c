import doctest
from pathlib import Path

MANUAL = Path(__file__).parents[3] / "docs" / "python.md"


def test_the_examples_of_the_manual():
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False)
    assert failed == 0 < attempted
