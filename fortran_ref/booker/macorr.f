C     Autocovariance and autocorrelation matrices for lags 0 to NL,
C     then the autoregressions. Plane K of C and AC is lag K-1.
      SUBROUTINE MACORR(Z, NOB, NL, NSERIES, IC)
      DIMENSION Z(NOB,NSERIES), B(11)
      COMMON /PARTL/ C(11,11,11)
      COMMON AC(11,11,11), ZBAR(11), DUM(11,11)
  201 FORMAT ('1AUTOCOVARIANCE MATRICES C(K)')
  202 FORMAT ('0LAG ',I2)
  203 FORMAT ('0LAG ',I2,' ')
  205 FORMAT (' ',11(F9.4,2X))
  207 FORMAT ('1AUTOCORRELATION MATRICES R(K)')
  209 FORMAT ('0DETERMINANT OF R(',I2,')',5X,E13.6)
      DO 20 I = 1, NSERIES
         ZBAR(I) = 0.0
         DO 10 J = 1, NOB
            ZBAR(I) = ZBAR(I) + Z(J,I)
   10    CONTINUE
         ZBAR(I) = ZBAR(I) / FLOAT(NOB)
   20 CONTINUE
      NL1 = NL + 1
      WRITE (6,201)
      DO 50 K = 1, NL1
         LAG = K - 1
         WRITE (6,203) LAG
         L1 = NOB - K + 1
         DO 50 I = 1, NSERIES
            DO 40 J = 1, NSERIES
               C(I,J,K) = 0.0
               DO 30 L = 1, L1
                  C(I,J,K) = C(I,J,K)
     &               + (Z(L,I) - ZBAR(I)) * (Z(L+K-1,J) - ZBAR(J))
   30          CONTINUE
               C(I,J,K) = C(I,J,K) / FLOAT(NOB)
   40       CONTINUE
            WRITE (6,205) (C(I,J,K), J = 1, NSERIES)
   50 CONTINUE
      WRITE (6,207)
      DO 80 K = 1, NL1
         LAG = K - 1
         WRITE (6,202) LAG
         IJOB = 4
         D1 = 2.0
         DO 70 I = 1, NSERIES
            DO 60 J = 1, NSERIES
               DENOM = SQRT(C(I,I,1) * C(J,J,1))
               AC(I,J,K) = C(I,J,K) / DENOM
               DUM(I,J) = AC(I,J,K)
   60       CONTINUE
            WRITE (6,205) (AC(I,J,K), J = 1, NSERIES)
   70    CONTINUE
C        BK1: the leading dimension is 11, here and in every IMSL call.
         CALL LINV3F(DUM, B, IJOB, NSERIES, 11, D1, D2, ZBAR, IER)
         IF (K .EQ. 1) CALL CHKIER(IER)
         DET = D1 * 2.0**D2
         WRITE (6,209) LAG, DET
   80 CONTINUE
      CALL MPARTL(IC, Z, NOB, NL, NSERIES)
      RETURN
      END
