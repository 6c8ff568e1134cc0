C     NFORC forecasts of an autoregression from origin IT, in ZHAT, and
C     their variances, in V. Plane L of PSI is the weight of lag L-1.
      SUBROUTINE FORCST(IP, IT, NFORC, NSERIES, NOB, Z, ZHAT, PHI,
     &                  SIGMA, V)
      DIMENSION Z(NOB,NSERIES), ZHAT(10,NSERIES), V(10,NSERIES),
     &   PHI(NSERIES,NSERIES,10), SIGMA(NSERIES,NSERIES)
      DIMENSION DUM(11), PSI(11,11,10), DUM1(11,11), DUM2(11,11)
      INTEGER F603(10), NUMBER(11)
      LOGICAL PUBLSH
      DATA F603 /4H(1X,,4HI3, ,4H    ,4H(2X,,4HF9.4,4H),/6,4HX,11,
     &   4H(2X,,4HF9.4,4H))  /
      DATA NUMBER /2H 1,2H 2,2H 3,2H 4,2H 5,2H 6,2H 7,2H 8,2H 9,2H10,
     &   2H11/
  601 FORMAT ('1FORECASTS',/5X,'SERIES',/' LAG',2X,11(3X,I2,6X))
  605 FORMAT ('0MATRIX PSI(',I2,')')
  607 FORMAT (' ',11(F9.4,2X))
  609 FORMAT ('0MATRIX V(',I2,')')
      DO 10 I = 1, NSERIES
         DO 10 J = 1, NSERIES
            DO 10 K = 1, 10
               PSI(I,J,K) = 0.0
   10 CONTINUE
      DO 190 L = 1, NFORC
         DO 20 I = 1, NSERIES
            V(L,I) = 0.0
            ZHAT(L,I) = 0.0
   20    CONTINUE
         DO 100 J = 1, IP
            IF (L - J .LE. 0) GO TO 30
               CALL MPROD31(PHI, J, ZHAT, 10, L-J, DUM, NSERIES)
               GO TO 40
   30          CALL MPROD31(PHI, J, Z, NOB, IT+L-J, DUM, NSERIES)
   40       DO 50 I = 1, NSERIES
               ZHAT(L,I) = ZHAT(L,I) + DUM(I)
   50       CONTINUE
C           BK3: a weight of negative lag is zero, and adds nothing.
            IF (L .NE. 1 .OR. J .NE. 1) GO TO 70
               DO 60 K = 1, NSERIES
                  PSI(K,K,1) = 1.0
   60          CONTINUE
               GO TO 90
   70          IF (L - J .LT. 1) GO TO 90
               DO 80 K1 = 1, NSERIES
                  DO 80 K2 = 1, NSERIES
                     DO 80 K3 = 1, NSERIES
                        PSI(K1,K2,L) = PSI(K1,K2,L)
     &                     + PHI(K1,K3,J) * PSI(K3,K2,L-J)
   80          CONTINUE
   90       CONTINUE
  100    CONTINUE
         LAG = L - 1
         WRITE (6,605) LAG
         DO 110 K1 = 1, NSERIES
            WRITE (6,607) (PSI(K1,K2,L), K2 = 1, NSERIES)
  110    CONTINUE
C        DUM1 gathers the covariance matrix of the forecast errors.
         IF (L .GT. 1) GO TO 130
            DO 120 I = 1, NSERIES
               DO 120 J = 1, NSERIES
                  DUM1(I,J) = SIGMA(I,J)
                  IF (I .EQ. J) V(L,I) = SIGMA(I,I)
  120       CONTINUE
            GO TO 180
  130       DO 140 I = 1, NSERIES
               DO 140 J = 1, NSERIES
                  DUM2(I,J) = 0.0
                  DO 140 K = 1, NSERIES
                     DUM2(I,J) = DUM2(I,J) + PSI(I,K,L) * SIGMA(K,J)
  140       CONTINUE
            DO 150 I = 1, NSERIES
               DO 150 J = 1, NSERIES
                  DO 150 K = 1, NSERIES
                     DUM1(I,J) = DUM1(I,J) + DUM2(I,K) * PSI(J,K,L)
  150       CONTINUE
            WRITE (6,609) L
            DO 160 I = 1, NSERIES
               WRITE (6,607) (DUM1(I,J), J = 1, NSERIES)
  160       CONTINUE
            DO 170 I = 1, NSERIES
               V(L,I) = DUM1(I,I)
  170       CONTINUE
  180    CONTINUE
  190 CONTINUE
      WRITE (6,601) (I, I = 1, NSERIES)
C     BK7: the first line ends after the last series.
      F603(3) = NUMBER(NSERIES)
      IF (PUBLSH(0)) F603(3) = NUMBER(11)
      DO 210 L = 1, NFORC
         DO 200 J = 1, NSERIES
            DUM(J) = SQRT(V(L,J))
  200    CONTINUE
         WRITE (6,F603) L, (ZHAT(L,J), J = 1, NSERIES),
     &      (DUM(J), J = 1, NSERIES)
  210 CONTINUE
      RETURN
      END
