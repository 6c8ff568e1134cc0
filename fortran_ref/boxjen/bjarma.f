C     E is W with the moving average (T1, T2) divided out; T2 acts at
C     lag LSEA if that is 2 or more. An autoregression is fitted to E.
      SUBROUTINE BJARMA(DAT, W, FCST, RES, E, IWTERM, LTERM, KMAX, LMAX,
     &                  T1, T2, LSEA)
      DIMENSION DAT(LTERM), W(LTERM), FCST(LTERM), RES(LTERM), E(LTERM)
      COMMON /STATCB/ C(400), PHI(25,25), PACF(25), FMEAN, ABDEV, SIGMA
  805 FORMAT (1H1,'BJARMA',//,1X,'T1    =',F10.2,/,1X,'T2    =',F10.2,
     &   /,1X,'LSEA  =',I10,/,1X,'IWTERM=',I10)
      WRITE (6,805) T1, T2, LSEA, IWTERM
      IF (IWTERM - LSEA - 1 .LE. 0) IWTERM = LSEA + 2
      DO 10 I = 1, IWTERM
         E(I) = 0
   10 CONTINUE
      DO 40 I = IWTERM, LTERM
         IF (LSEA .LT. 2) GO TO 20
            E(I) = W(I) + T1*E(I-1) + T2*E(I-LSEA) - T1*T2*E(I-LSEA-1)
            GO TO 30
   20    CONTINUE
C           CH3: E(1) is zero, and stands in for E(0).
            I2 = MAX0(I-2,1)
            E(I) = W(I) + T1*E(I-1) + T2*E(I2)
   30    CONTINUE
   40 CONTINUE
      CALL BJSTAT(E, IWTERM, LTERM, KMAX, LMAX)
      CALL BJRES(DAT, E, FCST, RES, IWTERM, LTERM, LMAX)
      RETURN
      END
