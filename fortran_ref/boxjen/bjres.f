C     Residuals and one-step forecasts under the autoregression of
C     order LMAX that BJSTAT left in /STATCB/.
      SUBROUTINE BJRES(DAT, W, FCST, RES, IWTERM, LTERM, LMAX)
      DIMENSION DAT(LTERM), W(LTERM), FCST(LTERM), RES(LTERM)
      COMMON /STATCB/ C(400), PHI(25,25), PACF(25), FMEAN, ABDEV, SIGMA
   10 FORMAT (1H1,'BJRES')
      WRITE (6,10)
      IRTERM = IWTERM + LMAX
      DO I = IWTERM, IRTERM
         FCST(I) = DAT(I)
         RES(I) = 0
      END DO
      DO I = IRTERM, LTERM
         S = 0
         DO L = 1, LMAX
            S = S + PHI(LMAX,L) * W(I-L)
         END DO
         RES(I) = W(I) - S
         FCST(I) = DAT(I) - RES(I)
      END DO
      END
