C     Residuals and one-step forecasts under the autoregression of
C     order LMAX that BJSTAT left in /STATCB/.
      SUBROUTINE BJRES(DAT, W, FCST, RES, IWTERM, LTERM, LMAX)
      DIMENSION DAT(LTERM), W(LTERM), FCST(LTERM), RES(LTERM)
      COMMON /STATCB/ C(400), PHI(25,25), PACF(25), FMEAN, ABDEV, SIGMA
   10 FORMAT (1H1,'BJRES')
      WRITE (6,10)
      IRTERM = IWTERM + LMAX
      DO 20 I = IWTERM, IRTERM
         FCST(I) = DAT(I)
         RES(I) = 0
   20 CONTINUE
      DO 50 I = IRTERM, LTERM
         S = 0
         IF (LMAX .LT. 1) GO TO 40
         DO 30 L = 1, LMAX
            S = S + PHI(LMAX,L) * W(I-L)
   30    CONTINUE
   40    RES(I) = W(I) - S
         FCST(I) = DAT(I) - RES(I)
   50 CONTINUE
      RETURN
      END
