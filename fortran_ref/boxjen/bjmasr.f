C     Try each (T1, T2) of the grid in /MASR/, and return the pair
C     whose residuals have the least standard deviation.
      SUBROUTINE BJMASR(DAT, W, FCST, RES, E, IWTERM, LTERM, KMAX, LMAX,
     &                  T1, T2, LSEA)
      COMMON /MASR/ NSRT1, T1MIN, T1MAX, NSRT2, T2MIN, T2MAX
      COMMON /STATCB/ C(400), PHI(25,25), PACF(25), FMEAN, ABDEV, SIGMA
      DIMENSION ST1(10), ST2(10), SIG(10,10)
      DIMENSION DAT(LTERM), W(LTERM), FCST(LTERM), RES(LTERM), E(LTERM)
   30 FORMAT (//,1X,'SEARCH NUMBER',I5,/,1X,'BT1 = ',F7.2,3X,
     &   'BT2 = ',F7.2,3X,'BRMS = ',F7.2,3X,'T1 = ',F7.2,3X,
     &   'T2 = ',F7.2,3X,'SIGMA = ',F7.2)
   90 FORMAT (1H1,'SEARCH GRID',//,1X,'TABLE OF SIGMA VALUES',
     &   ///,20X,'T2 PARAMETER VALUES',//,1X,15X,'*',4X,10F10.2)
   95 FORMAT (//,1X,132('*'),//,1X,' T1 PARAMETER',//,1X,'VALUES')
  115 FORMAT (/,1X,F10.2,5X,'*',4X,10F10.2)
  130 FORMAT (1X,//,1X,'BEST PARAMETERS',//,1X,'T1   = ',F10.2,
     &   /,1X,'T2   = ',F10.2,/,1X,'BRMS = ',F10.2)
  805 FORMAT ('BJMASR',//,1X,'NSRT1 =',I10,1X,'T1MIN =',F10.2,
     &   1X,'T1MAX =',F10.2,/,1X,'NSRT2 =',I10,1X,'T2MIN =',F10.2,
     &   1X,'T2MAX =',F10.2)
      WRITE (6,805) NSRT1, T1MIN, T1MAX, NSRT2, T2MIN, T2MAX
C     CH4: the best point is defined from the start, and any finite
C     SIGMA can beat it.
      BRMS = 1.0E38
      BT1 = T1MIN
      BT2 = T2MIN
      NCNT = 0
      N1 = MAX0(NSRT1,1)
      N2 = MAX0(NSRT2,1)
      DO 20 NT2 = 1, N2
         DO 20 NT1 = 1, N1
            NCNT = NCNT + 1
            T1 = T1MIN
            T2 = T2MIN
            IF (NT1 .GT. 1)
     &         T1 = T1MIN + (T1MAX - T1MIN) * (NT1 - 1) / (NSRT1 - 1)
            IF (NT2 .GT. 1)
     &         T2 = T2MIN + (T2MAX - T2MIN) * (NT2 - 1) / (NSRT2 - 1)
            ST1(NT1) = T1
            ST2(NT2) = T2
            CALL BJARMA(DAT, W, FCST, RES, E, IWTERM, LTERM, KMAX, LMAX,
     &                  T1, T2, LSEA)
            IRTERM = IWTERM + LMAX
            IF (LMAX .GT. 0) CALL BJSTAT(RES, IRTERM, LTERM, KMAX, LMAX)
            SIG(NT1,NT2) = SIGMA
            IF (.NOT. (SIGMA .LT. BRMS)) GO TO 10
               BRMS = SIGMA
               BT1 = T1
               BT2 = T2
   10       WRITE (6,30) NCNT, BT1, BT2, BRMS, T1, T2, SIGMA
   20 CONTINUE
      T1 = BT1
      T2 = BT2
      WRITE (6,90) (ST2(J2), J2 = 1, N2)
      WRITE (6,95)
      DO 40 J1 = 1, N1
         WRITE (6,115) ST1(J1), (SIG(J1,J2), J2 = 1, N2)
   40 CONTINUE
      WRITE (6,130) BT1, BT2, BRMS
      RETURN
      END
