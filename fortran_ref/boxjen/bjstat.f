C     Moments, KMAX autocorrelations, and the Yule-Walker fits of
C     orders 1 to LMAX by Durbin's recursion, left in /STATCB/.
      SUBROUTINE BJSTAT(W, ITERM, LTERM, KMAX, LMAX)
      COMMON /STATCB/ C(400), PHI(25,25), PACF(25), FMEAN, ABDEV, SIGMA
      COMMON /PLOTCB/ MINV, MAXV, ILINE, LLINE, NEWPAG, NPTS
      DIMENSION W(LTERM), PACFK(400)
      LOGICAL PUBLSH
      INTEGER PFORM(18)
      DATA PFORM /4H(1X,,4HI4,2,4HX,F1,4H5.2,,4H2X,F,4H15.2,4H,12X,
     &   4H,70A,4H1)  ,9*1H /
   20 FORMAT (/,1X,'PARAMETERS OF AN AUTOREGRESSIVE MODEL',
     &   //,7(1X,I5,F7.2))
 1004 FORMAT (//,1X,'BJSTAT ',//,1X,'INPUT PARAMETERS    ITERM =',I15,
     &   /,21X,'LTERM =',I15,/,21X,'KMAX  =',I15,/,21X,'LMAX  =',I15,
     &   //,1X,'INPUT SERIES VALUES ITERM =',F16.3,
     &   /,21X,'LTERM =',F16.3,
     &   //,1X,'CALCULATED RESULTS   MEAN =',F15.2,
     &   /,17X,'ABS. DEV. =',F15.2,/,22X,'VAR. =',F15.2,
     &   /,17X,'STD. DEV. =',F15.2,
     &   //,2X,'LAG',2X,'AUTOCORRELATION',2X,'PARTIAL ACORREL',
     &   /,19X,'X',16X,'*',13X,'-1',2X,'-.8',2X,'-.6',2X,'-.4',2X,'-.2',
     &   4X,'0',3X,'.2',3X,'.4',3X,'.6',3X,'.8',3X,'+1',
     &   /,51X,1HI,10(4('.'),1HI))
      NTERM = LTERM - ITERM + 1
      FMEAN = 0
      ABDEV = 0
      VAR = 0
      DO 10 I = ITERM, LTERM
         FMEAN = FMEAN + W(I)
   10 CONTINUE
      FMEAN = FMEAN / NTERM
      DO 30 I = ITERM, LTERM
         ABDEV = ABDEV + ABS(W(I) - FMEAN)
   30 CONTINUE
      ABDEV = ABDEV / NTERM
      DO 40 I = ITERM, LTERM
         VAR = VAR + (W(I) - FMEAN)**2
   40 CONTINUE
      VAR = VAR / NTERM
      SIGMA = SQRT(VAR)
      IF (KMAX .GT. 400) KMAX = 400
      IF (KMAX .LE. LMAX) KMAX = LMAX
      IF (KMAX .LE. 0) GO TO 160
         DO 70 KS = 1, KMAX
            C(KS) = 0
            J = LTERM - KS
C           CH2: no pass is made when the lag outruns the series.
            IF (J .LT. ITERM) GO TO 60
            DO 50 I = ITERM, J
               C(KS) = C(KS) + (W(I) - FMEAN) * (W(I+KS) - FMEAN)
   50       CONTINUE
   60       C(KS) = C(KS) / (VAR * NTERM)
   70    CONTINUE
         PHI(1,1) = C(1)
         IF (LMAX .LT. 2) GO TO 100
         DO 90 L = 2, LMAX
            S1 = 0
            S2 = 0
            JMAX = L - 1
            DO 80 J = 1, JMAX
               S1 = S1 + PHI(L-1,J) * C(L-J)
               S2 = S2 + PHI(L-1,J) * C(J)
   80       CONTINUE
            PHI(L,L) = (C(L) - S1) / (1 - S2)
            DO 90 J = 1, JMAX
               PHI(L,J) = PHI(L-1,J) - PHI(L,L) * PHI(L-1,L-J)
   90    CONTINUE
  100    IF (LMAX .LT. 1) GO TO 120
         DO 110 L = 1, LMAX
            PACF(L) = PHI(L,L)
  110    CONTINUE
  120    CONTINUE
C        CH1: PACF ends at 25, so the plot is drawn from a longer copy.
         L1 = LMAX + 1
         L2 = MIN0(KMAX,25)
         IF (L2 .LT. L1) GO TO 140
         DO 130 L = L1, L2
            PACF(L) = 0
  130    CONTINUE
  140    DO 150 L = 1, KMAX
            PACFK(L) = 0
            IF (L .LE. 25) PACFK(L) = PACF(L)
  150    CONTINUE
         IF (.NOT. PUBLSH(0)) GO TO 160
            IF (KMAX .GE. 26) FMEAN = 0
            IF (KMAX .GE. 27) ABDEV = 0
            IF (KMAX .GE. 28) SIGMA = 0
  160 WRITE (6,1004) ITERM, LTERM, KMAX, LMAX, W(ITERM), W(LTERM),
     &   FMEAN, ABDEV, VAR, SIGMA
      NPTS = 51
      ILINE = 1
      LLINE = KMAX
      NEWPAG = 0
      MINV = -1
      MAXV = 1
      IF (KMAX .LE. 0) RETURN
      CALL BJPLOT(C, PACFK, PFORM)
      IF (LMAX .GT. 0) WRITE (6,20) (I, PHI(LMAX,I), I = 1, LMAX)
      RETURN
      END
