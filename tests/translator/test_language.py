"""Each form of the dialect. The expected figures are worked by hand from FORTRAN 66's rules."""

import pytest

from pyboxjen import InputError
from tests.translator.support import printed, punched, ran, translated

I5 = "99 FORMAT (1X,12I5); "
F8 = "99 FORMAT (1X,9F8.2); "
A4 = "99 FORMAT (1X,9A4); "
FORMS = {
    "blanks mean nothing": (I5 + "D O 1 0 K = 1. 5; K = DO10K; PRI NT 9 9, K", "1"),
    "a type's length is no Hollerith count": (
        F8 + "REAL*8 HALF; HALF = .5; PRINT 99, HALF",
        "0.50",
    ),
    "a number before an operator": (
        I5 + "K = 0; IF (1.EQ.1.AND.1.E0.LT.2.) K = 7; PRINT 99, K",
        "7",
    ),
    "keywords are names": (
        I5 + "INTEGER READ(1), GOTO; GOTO = 2; READ(1) = GOTO; PRINT 99, READ",
        "2",
    ),
    "Python's words are names": (
        I5 + "INTEGER DEF, JOB, OWN, AT, A$; DATA AT/1/; DEF = 2; JOB = 3; OWN = 4; A$ = 5;"
        "PRINT 99, AT, DEF, JOB, OWN, A$",
        "1 2 3 4 5",
    ),
    "values in a type statement": (
        I5 + "INTEGER*2 K(3)/2*7,-1/, L*4/9/; PRINT 99, K, L",
        "7 7 -1 9",
    ),
    "a half word wraps": (I5 + "INTEGER*2 K; K = 32767; K = K + 2; L = K/100; PRINT 99, L", "-327"),
    "DATA with gaps": (
        I5 + "DIMENSION K(2,2); DATA K(2,2), K(1,2)/4,3/; PRINT 99, K(1,2), K(2,2)",
        "3 4",
    ),
    "DATA's implied DO": (
        I5 + "DIMENSION K(4); DATA (K(I),I=1,3,2),K(2),K(4)/1,3,2*0/; PRINT 99, K",
        "1 0 3 0",
    ),
    "a literal runs on": (
        A4 + "DIMENSION T(3); DATA T/'IT''S A TEST'/; PRINT 99, T",
        "IT'S A TEST",
    ),
    "a Z constant": (F8 + "DATA X/Z41280000/; PRINT 99, X", "2.50"),
    "bytes of a word": (
        A4 + "LOGICAL*1 B(4); EQUIVALENCE (B,W); DATA W/'ABCD'/; B(1) = B(4); PRINT 99, W",
        "DBCD",
    ),
    "EQUIVALENCE lengthens COMMON": (
        I5
        + "COMMON I, J; DIMENSION K(3); EQUIVALENCE (J,K); K(1) = 5; K(3) = 6; PRINT 99, J, K(3)",
        "5 6",
    ),
    "EQUIVALENCE in a chain": (
        I5 + "DIMENSION I(4), J(4), K(2); EQUIVALENCE (I(1),J(2)), (K(2),I(3)); J(3) = 8;"
        "PRINT 99, K(1), I(2)",
        "8 8",
    ),
    "BLOCK DATA": (
        I5 + "COMMON /B/ K(2); PRINT 99, K; END; BLOCK DATA; COMMON /B/ I, J; DATA I, J/1,2/",
        "1 2",
    ),
    "a REAL subscript": (I5 + "DIMENSION K(2); DATA K/5,6/; X = 2.9; PRINT 99, K(X)", "6"),
    "a loop's extended range": (
        I5 + "N = 0; DO 2 I = 1, 3; GO TO 5; 1 N = N + I; 2 CONTINUE; PRINT 99, N; STOP;"
        "5 N = N * 10; GO TO 1",
        "123",
    ),
    "a limit in COMMON that a call lowers": (
        I5 + "COMMON N; N = 9; DO 1 I = 1, N; 1 CALL S; PRINT 99, I; END;"
        "SUBROUTINE S; COMMON M; M = M - 2",
        "3",
    ),
    "a call changes a subscript and its element": (
        I5 + "DIMENSION K(2); DATA K/0,0/; I = 1; CALL S(I, K(I)); PRINT 99, I, K; END;"
        "SUBROUTINE S(I, J); I = 2; J = 7",
        "2 7 0",
    ),
    "a scalar for an array": (
        I5 + "CALL S(K); PRINT 99, K; END; SUBROUTINE S(K); DIMENSION K(1); K(1) = 4",
        "4",
    ),
    "a routine passed on": (
        F8 + "EXTERNAL SQRT; X = A(SQRT); PRINT 99, X; END; FUNCTION A(F); A = B(F); END;"
        "FUNCTION B(F); B = F(16.)",
        "4.00",
    ),
    "a job's function hides the library's": (
        F8 + "X = DIM(1.) + DINT(1.); PRINT 99, X; END; FUNCTION DIM(X); DIM = 2; END;"
        "FUNCTION DINT(X); DINT = 3",
        "5.00",
    ),
    "a statement function sees the variables": (
        I5 + "K(I) = I * N; L(N) = K(N) + 1; I = 7; N = 3; M = L(2); PRINT 99, M, I, N",
        "7 7 3",
    ),
    "a function after its variable": (
        I5 + "K = 10; L = K - M(K); PRINT 99, L; END; FUNCTION M(K); K = 20; M = 1",
        "19",
    ),
    "COMPLEX*16": (F8 + "COMPLEX*16 Z; Z = (1D0,2D0)**2 / 2 + 1; PRINT 99, Z", "-0.50 2.00"),
    "scratch records": (
        I5 + "DO 1 I = 1, 3; 1 WRITE (8) I, I; BACKSPACE 8; BACKSPACE 8; READ (8) J; PRINT 99, J",
        "2",
    ),
    "an implied DO leaves its index": (I5 + "PRINT 99, (I, I = 1, 2), I", "1 2 2"),
    "a list in parentheses": (
        I5 + "I = 1; PRINT 99, (I, I), ((I, J, I = 1, 2), J = 3, 3)",
        "1 1 1 3 2 3",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form(form):
    source, expected = FORMS[form]
    assert printed(source + "; END") == expected.split()


def test_a_read_replaces_the_text_of_its_format():
    source = "1 FORMAT (6H......,I2); READ 1, K; K = K + 1; PRINT 1, K; END"
    assert printed(source, [" TITLE 4"]) == ["TITLE", "5"]


def test_end_keeps_the_last_values_and_err_is_taken_on_ieee():
    source = I5 + "K = 0; 1 READ (5,99,END=2,ERR=3) K; GO TO 1; 3 K = -1; 2 PRINT 99, K; END"
    assert printed(source, ["     4", "     5"]) == ["5"]
    assert printed(source, ["     X"], machine="ieee32") == ["-1"]


def test_punched_cards_are_kept_in_the_results():
    done = ran("K = 12; PUNCH 1, K; 1 FORMAT (I3); END")
    assert done.results == [{"routine": "PUNCH", "unit": 7, "lines": [" 12"]}]


def test_cdcs_forms():
    source = """PROGRAM P(INPUT,OUTPUT,TAPE1=INPUT,TAPE2=OUTPUT); COMMON /1/ K(2,2)
        I = J = K = 3 $ NAME = 10HTEN LETTER; 1 READ (1,4) M; IF (EOF(1)) 3, 2; 2 I = I + M
        GO TO 1; 3 IF (NAME.EQ.10HTEN LETTER .A. .T.) WRITE (2,5) I, J, K(1), NAME
        4 FORMAT (I1); 5 FORMAT (* IT'S*,3I3,1X,A10,"!"); END"""
    expected = "IT'S 9 3 3 TEN LETTER!"
    assert printed(source, ["2", "4"], machine="ieee64", cdc=True) == expected.split()


def test_cards_as_they_survive():
    plain = punched(I5 + "K = (1 + 2); PRINT 99, K; END")
    forms = [
        [card.ljust(72) + f"JOB{n:05}" for n, card in enumerate(plain)],
        [card.lower() for card in plain],
        [card[:5].strip() + "\t" + card[6:] for card in plain],
        [card.translate(str.maketrans("()=+", "%<#&")) for card in plain],
        [*plain, "\x1aLEFT IN THE SECTOR"],
        [plain[0], "      K = (1", "C     BETWEEN", "", "     1 + 2)", *plain[2:]],
    ]
    assert [printed(cards) for cards in forms] == [["3"]] * len(forms)


REFUSED = {
    "NAMELIST /N/ X": "NAMELIST is not translated",
    "ENTRY E": "ENTRY is not translated",
    "DEFINE FILE 1(5,5,U,K)": "direct access",
    "READ (1'K) X": "direct access",
    "CALL S(X,&10)": "&label",
    "RETURN 1": "&label",
    "ENCODE (9,1,A) X": "ENCODE",
    "CHARACTER*8 HEAD": "CHARACTER is FORTRAN 77.*make program",
    "IF (X.GT.0) THEN": "the block IF is FORTRAN 77",
    "PARAMETER (N=3)": "PARAMETER is FORTRAN 77",
    "PRINT *, X": "list-directed",
    "WRITE (6,'(I5)') K": "FORTRAN 77",
    "DO 1 I = 9, 1, -1": "a DO with a sign.*FORTRAN 77",
    "DO I = 1, 2": "a DO with no label is FORTRAN 77",
    "X = MAX(X,Y)": "the function MAX is FORTRAN 77",
    "X = SQRT(1D0)": "SQRT takes REAL.*FORTRAN 77",
    "X = (1": "syntax error",
    "X = Y(1)": "Y is no routine.*DIMENSION",
    "CALL NONE": "NONE is no routine",
    "CALL BJDIFF(X)": "BJDIFF takes 7 arguments",
    "GO TO 7": "no executable statement has the label 7",
    "DO 7 I = 1, 2": "no statement 7 follows",
    "K = 2147483648": "out of range",
    "K = K .AND. 7": "must be LOGICAL",
    "DATA X/1E99/; Y = X": "out of range",
    "DATA K/1,2/": "more values than variables",
    "1 FORMAT (I5": "invalid FORMAT",
    "FOO": "no statement of FORTRAN IV",
    "EQUIVALENCE (B(2),X); LOGICAL*1 B(8)": "storage trick",
    "EQUIVALENCE (A(2),X); COMMON X; DIMENSION A(2)": "before the start of COMMON",
    "CALL S; END; SUBROUTINE S; CALL T; END; SUBROUTINE T; CALL S": "calls",
}


@pytest.mark.parametrize("statement", REFUSED)
def test_a_refusal_names_its_card_and_its_cause(statement):
    card = "[57]" if "SUBROUTINE" in statement else "2"
    with pytest.raises(InputError, match=f"^card {card}: .*{REFUSED[statement]}"):
        translated(f"CONTINUE; {statement}; END")


def test_a_subscript_is_held_to_its_storage_and_names_its_card():
    source = "DIMENSION K(2); CALL S(K); END; SUBROUTINE S(K); DIMENSION K(1); K(2) = 1; {}; END"
    assert printed(source.format("CONTINUE")) == []
    with pytest.raises(InputError, match=r"^card 8: the subscript \(3\) lies outside .* K"):
        printed(source.format("IF (K(2).EQ.0) GO TO 1; IF (K(3).EQ.0) GO TO 1; K(1) = 0; 1 RETURN"))


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        ("X = ERF(1.)", "card 1: IBM's ERF has no recording"),
        ("X = ABS(1D0)", "card 1: ABS is given DOUBLE PRECISION"),
        ("X = Y", "card 1: Y is read where it was never set"),
        ("CALL S(1); END; SUBROUTINE S(K); K = 2", "card 1: the call changes its argument"),
        ("CALL S(1HA); END; SUBROUTINE S(K)", "card 1: the literal 'A' does not fill"),
    ],
)
def test_a_doubt_is_a_warning(source, warning):
    [found] = ran(source + "; END").warnings
    assert found.startswith(warning)


def test_the_python_reads_like_the_fortran():
    cards = punched("SUBROUTINE S(X, N, BIG); DIMENSION X(N); BIG = 0.; DO 2 I = 1, N")
    cards += [
        "C     THE LARGEST",
        *punched("IF (X(I) - BIG) 2, 2, 1; 1 BIG = X(I); 2 CONTINUE; END"),
    ]
    assert translated(cards).text.endswith(
        """
    big = real(0.0)
    for i in do(1, n):
        # THE LARGEST
        if x[i] - big > 0:
            big = x[i]
    return big
"""
    )
