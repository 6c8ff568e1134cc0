C     Reads a deck and calls MACORR. The thesis has no main program.
      PROGRAM MAINMA
      CHARACTER*4 DFORM(18)
      REAL, ALLOCATABLE :: Z(:,:)
  100 FORMAT (18A4)
  130 FORMAT (4I10)
      READ (5,100) DFORM
      READ (5,130) NOB, NSERIES, NL, IC
      ALLOCATE (Z(NOB,NSERIES))
      DO I = 1, NOB
         READ (5,DFORM) (Z(I,J), J = 1, NSERIES)
      END DO
      CALL MACORR(Z, NOB, NL, NSERIES, IC)
      END
