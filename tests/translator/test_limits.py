"""A deck is data: none of its text becomes code, and it cannot run or grow for ever."""

import ast
import io
import tokenize

import pytest

from pyboxjen import InputError
from tests.translator.support import printed, ran, translated

MARK = "zq"
TEXTS = [
    *(f"{quote}+{MARK}()+{quote}" for quote in ('"', "'", '"""', "'''", "\\'", '\\"')),
    *(f"{end}{MARK}()" for end in "\n\r\f\v\0\x1c\x85\u2028\u202e#"),
    f"{{{MARK}()}}",
    f"{MARK}\\",
    f" coding: utf-7 +AAo-{MARK}()",
]


@pytest.mark.parametrize("text", TEXTS)
def test_no_comment_or_literal_becomes_code(text):
    held = f"{len(text)}H{text}"
    statements = [
        "DIMENSION T(9)",
        f"DATA T/{held}/",
        f"CALL S({held})",
        "PAUSE '" + text.replace("'", "''") + "'",
        "PRINT 1",
        "READ 2",
        "END",
        "SUBROUTINE S(T)",
        "DIMENSION T(1)",
        "END",
    ]
    cards = [card for statement in statements for card in (f"C{text}", f"      {statement}")]
    cards[2:2] = f"    1 FORMAT ({held})", f"    2 FORMAT ({held})"
    python = translated(cards).text
    tokens = tokenize.generate_tokens(io.StringIO(python, newline=None).readline)
    assert {token.type for token in tokens if MARK in token.string} == {
        tokenize.COMMENT,
        tokenize.STRING,
    }
    nodes = list(ast.walk(ast.parse(python.encode())))
    assert not any(isinstance(node, ast.JoinedStr) for node in nodes)
    assert any(getattr(node, "value", None) == f"({held})" for node in nodes)


@pytest.mark.parametrize("name", ["EXEC", "EVAL", "OPEN", "RUN", "MAIN", "JOB", "IMPORT", "ALL"])
def test_a_name_means_only_what_the_job_gives_it(name):
    call = f"CALL {name}(K); PRINT 1, K; 1 FORMAT (I2); END"
    assert printed(f"{call}; SUBROUTINE {name}(K); K = 7; END") == ["7"]
    with pytest.raises(InputError, match=f"{name} is no routine"):
        translated(call)


@pytest.mark.parametrize("name", ["__import__", "A.B", "X_", "É", "A" * 32])
def test_anything_else_is_no_name(name):
    with pytest.raises(InputError, match="card 1: "):
        translated(f"CALL {name}(K); END")


DOUBLING = "; ".join(f"SUBROUTINE S{n}; CALL S{n + 1}; CALL S{n + 1}; END" for n in range(60))
FORMULAS = "; ".join(f"K{n + 1}(I) = K{n}(I) - K{n}(I)" for n in range(60))
ENDLESS = {
    "a jump": "1 GO TO 1",
    "a loop with no step": "K = 0; DO 1 I = 1, 2, K; 1 CONTINUE",
    "loops in loops": "DO 1 I = 1, 2000000000; DO 1 J = 1, 2000000000; 1 CONTINUE",
    "a list": "WRITE (8) (K, K = 1, 2000000000)",
    "a scratch unit": "K = 1; 1 WRITE (8) K; REWIND 8; GO TO 1",
    "calls": f"CALL S0; END; {DOUBLING}; SUBROUTINE S60",
    "statement functions": f"K0(I) = I; {FORMULAS}; L = K60(1)",
}


@pytest.mark.parametrize("source", ENDLESS)
def test_endless_work_stops_at_the_limit(source):
    with pytest.raises(InputError, match=r"card \d+: the job was stopped after 20,000 steps"):
        ran(ENDLESS[source] + "; END", max_steps=20_000)


def test_endless_output_stops():
    with pytest.raises(InputError, match=r"card 3: the listing would pass 500,000 lines"):
        ran("2 FORMAT (99(1X,100HX" + "X" * 99 + "/)); 1 PRINT 2; GO TO 1; END")


def test_a_vast_dimension_is_refused_before_it_is_made():
    with pytest.raises(InputError, match=r"card 1: with A, .* 67,108,864 bytes"):
        translated("DIMENSION A(999999,999999,999999); END")


def test_deep_nesting_runs_or_is_refused():
    def nest(depth):
        loops = "; ".join(f"DO 1 I{n} = 1, 1" for n in range(depth))
        return f"K = 0; {loops}; 1 K = K + 1; PRINT 2, K; 2 FORMAT (I5); END"

    assert printed(nest(25)) == ["1"]
    with pytest.raises(InputError, match="card 27: DO loops are nested more than 25"):
        translated(nest(26))
    with pytest.raises(InputError, match=r"card 1: .*Split it"):
        translated(f"K = {'(' * 2000}1{')' * 2000}; END")
    exits = "; ".join(f"K = K + 1; IF (K.EQ.{n}) GO TO 1" for n in range(600, 300, -1))
    assert printed(f"K = 150; {exits}; 1 L = K; M = L; PRINT 2, M; 2 FORMAT (I5); END") == ["450"]
