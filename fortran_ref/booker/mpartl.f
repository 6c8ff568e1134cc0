C     Forward (PHI) and backward (PSI) autoregressions of orders 1 to
C     NL, by Alavi's recursion. A name ending in L holds the last order
C     and one ending in T this order; a final 1 marks an inverse.
      SUBROUTINE MPARTL(IC, Z, NOB, NL, NSERIES)
      DIMENSION Z(NOB,NSERIES), B(11), WKAR(160)
      COMMON /PARTL/ C(11,11,11)
      COMMON /CANL/ PHIL(11,11,10), SIGAT(11,11)
      COMMON CT(11,11,11), PHIT(11,11,10), PSIL(11,11,10),
     &   PSIT(11,11,10), SUM(11,11,1), DUM(11,11,1), DUM1(11,11)
      DIMENSION SIGBL(11,11), SIGAL(11,11), SIGBL1(11,11),
     &   SIGAL1(11,11), SIGBT(11,11), SIGBT1(11,11), SIGAT1(11,11)
      DIMENSION SGBL1(11,11,1), SGAL1(11,11,1), SGBT(11,11,1),
     &   SGAT(11,11,1), SGBT1(11,11,1), SGAT1(11,11,1)
      EQUIVALENCE (SIGBL1,SGBL1), (SIGAL1,SGAL1), (SIGBT,SGBT),
     &   (SIGAT,SGAT), (SIGBT1,SGBT1), (SIGAT1,SGAT1)
      COMPLEX W(11), VEC(11,11)
      LOGICAL PUBLSH
      EXTERNAL ALOG
  201 FORMAT ('0PHI(1,1)')
  203 FORMAT (' ',11(F10.4,2X))
  205 FORMAT ('0PHI(',I2,',J)')
  207 FORMAT ('0J= ',I2)
  301 FORMAT ('0EIGENVALUES',3(/' ',5(F10.4,1X,F10.4,2X)))
  303 FORMAT ('0DETERMINANT OF SIGMA A ',I2,5X,F12.5)
  601 FORMAT (1H1)
  603 FORMAT ('0SIGMA A ',I2)
  605 FORMAT (' AIC= ',F10.4)
      WRITE (6,601)
      DO 10 I = 1, NSERIES
         DO 10 J = 1, NSERIES
            DUM1(I,J) = C(I,J,1)
            SIGBL(I,J) = C(I,J,1)
            SIGAL(I,J) = C(I,J,1)
   10 CONTINUE
      IJOB = 4
      D1 = 2.0
      CALL LINV3F(DUM1, B, IJOB, NSERIES, 11, D1, D2, DUM, IER)
      CALL CHKIER(IER)
      K = 0
      DET = D1 * 2.0**D2
      WRITE (6,303) K, DET
      WRITE (6,603) K
      DO 20 I = 1, NSERIES
         WRITE (6,203) (SIGAL(I,J), J = 1, NSERIES)
   20 CONTINUE
      DO 30 I = 1, NSERIES
         DO 30 J = 1, NSERIES
            DUM1(I,J) = C(I,J,1)
   30 CONTINUE
      IJOB = 0
      CALL EIGRF(DUM1, NSERIES, 11, IJOB, W, VEC, 11, DUM, IER)
      CALL CHKIER(IER)
      WRITE (6,301) (W(I), I = 1, NSERIES)
      IDGT = 0
      IA = 11
      CALL LINV2F(SIGBL, NSERIES, IA, SIGBL1, IDGT, WKAR, IER)
      CALL CHKIER(IER)
      DO 40 I = 1, NSERIES
         DO 40 J = 1, NSERIES
            SIGAL1(I,J) = SIGBL1(I,J)
   40 CONTINUE
      NL1 = NL + 1
      DO 50 J = 2, NL1
         CALL MTRA3(C, J, CT, NSERIES)
   50 CONTINUE
C     Order 1 starts the recursion.
      CALL MPROD3(CT, 2, SGBL1, 1, PHIL, 1, NSERIES)
      CALL MPROD3(C, 2, SGAL1, 1, PSIL, 1, NSERIES)
      DO 60 I = 1, NSERIES
         DO 60 J = 1, NSERIES
            DUM1(I,J) = PHIL(I,J,1)
   60 CONTINUE
      WRITE (6,201)
      DO 70 I = 1, NSERIES
         WRITE (6,203) (PHIL(I,J,1), J = 1, NSERIES)
   70 CONTINUE
      CALL EIGRF(DUM1, NSERIES, 11, IJOB, W, VEC, 11, DUM, IER)
      CALL CHKIER(IER)
      WRITE (6,301) (W(I), I = 1, NSERIES)
      KLAST = MAX0(NL,2)
      DO 210 K = 2, KLAST
         K1 = K - 1
C        The backward and forward residual covariances of order K-1.
         DO 80 I = 1, NSERIES
            DO 80 J = 1, NSERIES
               SUM(I,J,1) = 0.0
   80    CONTINUE
         DO 90 J = 1, K1
            CALL MPROD3(PSIL, J, CT, J+1, DUM, 1, NSERIES)
            CALL MADD3(DUM, 1, SUM, 1, SUM, 1, NSERIES)
   90    CONTINUE
         CALL MSUB3(C, 1, SUM, 1, SGBT, 1, NSERIES)
         DO 100 I = 1, NSERIES
            DO 100 J = 1, NSERIES
               SUM(I,J,1) = 0.0
  100    CONTINUE
         DO 110 J = 1, K1
            CALL MPROD3(PHIL, J, C, J+1, DUM, 1, NSERIES)
            CALL MADD3(DUM, 1, SUM, 1, SUM, 1, NSERIES)
  110    CONTINUE
         CALL MSUB3(C, 1, SUM, 1, SGAT, 1, NSERIES)
         DO 120 I = 1, NSERIES
            DO 120 J = 1, NSERIES
               DUM1(I,J) = SIGAT(I,J)
  120    CONTINUE
         IJOB = 4
         D1 = 2.0
         CALL LINV3F(DUM1, B, IJOB, NSERIES, 11, D1, D2, DUM, IER)
         CALL CHKIER(IER)
         DET = D1 * 2.0**D2
         WRITE (6,303) K1, DET
         XK1 = K1
         XNS = NSERIES
         AIC = FLOAT(NOB) * ALOG(DET) + 2.0 * (XK1 * XNS**2)
         WRITE (6,605) AIC
         WRITE (6,603) K1
         DO 130 I = 1, NSERIES
            WRITE (6,203) (SIGAT(I,J), J = 1, NSERIES)
  130    CONTINUE
         IF (K1 .LE. IC) CALL CANANAL(K1, NSERIES, Z, NOB)
C        BK4: with NL = 1 there is no lag 2 to go on with.
         IF (K .GT. NL .AND. .NOT. PUBLSH(0)) RETURN
C        The forward coefficients of order K.
         WRITE (6,205) K
         DO 140 I = 1, NSERIES
            DO 140 J = 1, NSERIES
               SUM(I,J,1) = 0.0
  140    CONTINUE
         DO 150 J = 1, K1
            CALL MPROD3(PHIL, J, CT, K-J+1, DUM, 1, NSERIES)
            CALL MADD3(SUM, 1, DUM, 1, SUM, 1, NSERIES)
  150    CONTINUE
         CALL MSUB3(CT, K+1, SUM, 1, DUM, 1, NSERIES)
         IDGT = 0
         CALL LINV2F(SIGBT, NSERIES, IA, SIGBT1, IDGT, WKAR, IER)
         CALL CHKIER(IER)
         CALL MPROD3(DUM, 1, SGBT1, 1, PHIT, K, NSERIES)
         WRITE (6,207) K
         DO 160 I = 1, NSERIES
            WRITE (6,203) (PHIT(I,J,K), J = 1, NSERIES)
  160    CONTINUE
         DO 170 J = 1, K1
            CALL MPROD3(PHIT, K, PSIL, K-J, DUM, 1, NSERIES)
            CALL MSUB3(PHIL, J, DUM, 1, PHIT, J, NSERIES)
            WRITE (6,207) J
            DO 170 I = 1, NSERIES
               WRITE (6,203) (PHIT(I,J1,J), J1 = 1, NSERIES)
  170    CONTINUE
C        The backward coefficients of order K.
         DO 180 I = 1, NSERIES
            DO 180 J = 1, NSERIES
               SUM(I,J,1) = 0.0
  180    CONTINUE
         DO 190 J = 1, K1
            CALL MPROD3(PSIL, J, C, K-J+1, DUM, 1, NSERIES)
            CALL MADD3(DUM, 1, SUM, 1, SUM, 1, NSERIES)
  190    CONTINUE
         CALL MSUB3(C, K+1, SUM, 1, DUM, 1, NSERIES)
         IDGT = 0
         CALL LINV2F(SIGAT, NSERIES, IA, SIGAT1, IDGT, WKAR, IER)
         CALL CHKIER(IER)
         CALL MPROD3(DUM, 1, SGAT1, 1, PSIT, K, NSERIES)
         DO 200 J = 1, K1
            CALL MPROD3(PSIT, K, PHIL, K-J, DUM, 1, NSERIES)
            CALL MSUB3(PSIL, J, DUM, 1, PSIT, J, NSERIES)
  200    CONTINUE
         DO 210 I = 1, NSERIES
            DO 210 J = 1, NSERIES
               SIGBL(I,J) = SIGBT(I,J)
               SIGAL(I,J) = SIGAT(I,J)
               DO 210 L = 1, K
                  PSIL(I,J,L) = PSIT(I,J,L)
                  PHIL(I,J,L) = PHIT(I,J,L)
  210 CONTINUE
      RETURN
      END
