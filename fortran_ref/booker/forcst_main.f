C     Reads a deck and calls FORCST. The thesis has no main program.
      PROGRAM MAINFO
      CHARACTER*4 DFORM(18)
      REAL, ALLOCATABLE :: Z(:,:), PHI(:,:,:), SIGMA(:,:)
      DIMENSION ZHAT(10,11), V(10,11)
  100 FORMAT (18A4)
  130 FORMAT (5I10)
      READ (5,100) DFORM
      READ (5,130) NOB, NSERIES, IP, IT, NFORC
      ALLOCATE (Z(NOB,NSERIES))
      DO I = 1, NOB
         READ (5,DFORM) (Z(I,J), J = 1, NSERIES)
      END DO
      ALLOCATE (PHI(NSERIES,NSERIES,10), SIGMA(NSERIES,NSERIES))
      DO K = 1, IP
         DO I = 1, NSERIES
            READ (5,DFORM) (PHI(I,J,K), J = 1, NSERIES)
         END DO
      END DO
      DO I = 1, NSERIES
         READ (5,DFORM) (SIGMA(I,J), J = 1, NSERIES)
      END DO
      CALL FORCST(IP, IT, NFORC, NSERIES, NOB, Z, ZHAT, PHI, SIGMA, V)
      END
