C     Reads a deck and calls MACORR. The thesis has no main program.
C     Z has NOB rows, and as many columns as there are series.
      INTEGER DFORM(18)
      DIMENSION Z(1100000)
  100 FORMAT (18A4)
  130 FORMAT (4I10)
      READ (5,100) DFORM
      READ (5,130) NOB, NSERIES, NL, IC
      LAST = NOB * NSERIES
      IF (LAST .GT. 1100000) STOP 2
      DO 10 I = 1, NOB
         READ (5,DFORM) (Z(J), J = I, LAST, NOB)
   10 CONTINUE
      CALL MACORR(Z, NOB, NL, NSERIES, IC)
      STOP
      END
