C     Reads a deck and calls FORCST. The thesis has no main program.
C     Z, PHI and SIGMA lie as FORCST declares them.
      INTEGER DFORM(18)
      DIMENSION Z(1100000), PHI(1210), SIGMA(121)
      DIMENSION ZHAT(10,11), V(10,11)
  100 FORMAT (18A4)
  130 FORMAT (5I10)
      READ (5,100) DFORM
      READ (5,130) NOB, NSERIES, IP, IT, NFORC
      LAST = NOB * NSERIES
      IF (LAST .GT. 1100000) STOP 2
      DO 10 I = 1, NOB
         READ (5,DFORM) (Z(J), J = I, LAST, NOB)
   10 CONTINUE
      LAST = NSERIES * NSERIES
      DO 20 K = 1, IP
         K0 = (K - 1) * LAST
         DO 20 I = 1, NSERIES
            READ (5,DFORM) (PHI(K0+J), J = I, LAST, NSERIES)
   20 CONTINUE
      DO 30 I = 1, NSERIES
         READ (5,DFORM) (SIGMA(J), J = I, LAST, NSERIES)
   30 CONTINUE
      CALL FORCST(IP, IT, NFORC, NSERIES, NOB, Z, ZHAT, PHI, SIGMA, V)
      STOP
      END
