C     NFORC forecasts of an autoregression from origin IT, in ZHAT, and
C     their variances, in V. Plane L of PSI is the weight of lag L-1.
      SUBROUTINE FORCST(IP, IT, NFORC, NSERIES, NOB, Z, ZHAT, PHI,
     &                  SIGMA, V)
      DIMENSION Z(NOB,NSERIES), ZHAT(10,NSERIES), V(10,NSERIES),
     &   PHI(NSERIES,NSERIES,10), SIGMA(NSERIES,NSERIES)
      DIMENSION DUM(11), PSI(11,11,10), DUM1(11,11), DUM2(11,11)
      CHARACTER*60 F603
      LOGICAL PUBLSH
  601 FORMAT ('1FORECASTS',/5X,'SERIES',/' LAG',2X,11(3X,I2,6X))
  605 FORMAT ('0MATRIX PSI(',I2,')')
  607 FORMAT (' ',11(F9.4,2X))
  609 FORMAT ('0MATRIX V(',I2,')')
      DO I = 1, NSERIES
         DO J = 1, NSERIES
            DO K = 1, 10
               PSI(I,J,K) = 0.0
            END DO
         END DO
      END DO
      DO L = 1, NFORC
         DO I = 1, NSERIES
            V(L,I) = 0.0
            ZHAT(L,I) = 0.0
         END DO
         DO J = 1, IP
            IF (L - J .GT. 0) THEN
               CALL MPROD31(PHI, J, ZHAT, 10, L-J, DUM, NSERIES)
            ELSE
               CALL MPROD31(PHI, J, Z, NOB, IT+L-J, DUM, NSERIES)
            END IF
            DO I = 1, NSERIES
               ZHAT(L,I) = ZHAT(L,I) + DUM(I)
            END DO
C           BK3: a weight of negative lag is zero, and adds nothing.
            IF (L .EQ. 1 .AND. J .EQ. 1) THEN
               DO K = 1, NSERIES
                  PSI(K,K,1) = 1.0
               END DO
            ELSE IF (L - J .GE. 1) THEN
               DO K1 = 1, NSERIES
                  DO K2 = 1, NSERIES
                     DO K3 = 1, NSERIES
                        PSI(K1,K2,L) = PSI(K1,K2,L)
     &                     + PHI(K1,K3,J) * PSI(K3,K2,L-J)
                     END DO
                  END DO
               END DO
            END IF
         END DO
         WRITE (6,605) L - 1
         DO K1 = 1, NSERIES
            WRITE (6,607) (PSI(K1,K2,L), K2 = 1, NSERIES)
         END DO
C        DUM1 gathers the covariance matrix of the forecast errors.
         IF (L .LE. 1) THEN
            DO I = 1, NSERIES
               DO J = 1, NSERIES
                  DUM1(I,J) = SIGMA(I,J)
                  IF (I .EQ. J) V(L,I) = SIGMA(I,I)
               END DO
            END DO
         ELSE
            DO I = 1, NSERIES
               DO J = 1, NSERIES
                  DUM2(I,J) = 0.0
                  DO K = 1, NSERIES
                     DUM2(I,J) = DUM2(I,J) + PSI(I,K,L) * SIGMA(K,J)
                  END DO
               END DO
            END DO
            DO I = 1, NSERIES
               DO J = 1, NSERIES
                  DO K = 1, NSERIES
                     DUM1(I,J) = DUM1(I,J) + DUM2(I,K) * PSI(J,K,L)
                  END DO
               END DO
            END DO
            WRITE (6,609) L
            DO I = 1, NSERIES
               WRITE (6,607) (DUM1(I,J), J = 1, NSERIES)
            END DO
            DO I = 1, NSERIES
               V(L,I) = DUM1(I,I)
            END DO
         END IF
      END DO
      WRITE (6,601) (I, I = 1, NSERIES)
C     BK7: the first line ends after the last series.
      NREP = MERGE(11, NSERIES, PUBLSH())
      WRITE (F603,'(A,I2,A)') '(1X,I3,', NREP,
     &   '(2X,F9.4),/6X,11(2X,F9.4))'
      DO L = 1, NFORC
         WRITE (6,F603) L, (ZHAT(L,J), J = 1, NSERIES),
     &      (SQRT(V(L,J)), J = 1, NSERIES)
      END DO
      END
