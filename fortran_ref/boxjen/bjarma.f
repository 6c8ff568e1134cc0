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
      DO I = 1, IWTERM
         E(I) = 0
      END DO
      DO I = IWTERM, LTERM
         IF (LSEA .GE. 2) THEN
            E(I) = W(I) + T1*E(I-1) + T2*E(I-LSEA) - T1*T2*E(I-LSEA-1)
         ELSE
C           CH3: E(1) is zero, and stands in for E(0).
            E(I) = W(I) + T1*E(I-1) + T2*E(MAX(I-2,1))
         END IF
      END DO
      CALL BJSTAT(E, IWTERM, LTERM, KMAX, LMAX)
      CALL BJRES(DAT, E, FCST, RES, IWTERM, LTERM, LMAX)
      END
