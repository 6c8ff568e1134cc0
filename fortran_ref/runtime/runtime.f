C     What gfortran needs to stand in for the original systems.
C
C     Blanks in a numeric field are zeros.
      SUBROUTINE OPENCR
      OPEN (5, BLANK='ZERO')
      END
C
C     Whether the program was started with --as-published.
      LOGICAL FUNCTION PUBLSH(IDUMMY)
      CHARACTER*16 ARG
      CALL GET_COMMAND_ARGUMENT(1, ARG)
      PUBLSH = ARG .EQ. '--as-published'
      END
C
C     IFIX, defined for every X: processors disagree on NaN and on
C     values that no INTEGER holds.
      FUNCTION LIMFIX(X)
      LIMFIX = 0
      IF (X .EQ. X) LIMFIX = INT(MAX(-1.0E6, MIN(1.0E6, X)))
      END
C
C     Stop on a terminal error from IMSL.
      SUBROUTINE CHKIER(IER)
      IF (IER .LT. 128) RETURN
      WRITE (0,'(A,I4)') 'terminal error, IER =', IER
      STOP 2
      END
