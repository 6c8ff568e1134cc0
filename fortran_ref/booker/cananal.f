C     Box and Tiao's canonical analysis of the autoregression of order
C     IP in /CANL/. The rows of M give the components, least
C     predictable first.
      SUBROUTINE CANANAL(IP, NSERIES, Z, NOB)
      COMMON /PARTL/ C(11,11,11)
      COMMON /CANL/ PHI(11,11,10), SIGA(11,11)
      REAL M(11,11)
      DIMENSION Z(NOB,NSERIES), WKAR(400), INDEX(11), EIGEN(11)
      DIMENSION C0(11,11), C01(11,11), CZHAT(11,11), DUM(11,11),
     &   DUMMY(11,11)
C     BK2: ZSTAR holds a row at a time, so Z may have any number.
      DIMENSION ZSTAR(11), SHARE(11)
      EQUIVALENCE (C0,C)
      COMPLEX DUM1(11,11), W(11)
      INTEGER F616(22), NUMBER(11)
      LOGICAL PUBLSH
      EXTERNAL ALOG
      DATA F616 /4H(37H,4H0EST,4HIMAT,4HED P,4HROPO,4HRTIO,4HNAL ,
     &   4HCONT,4HRIBU,4HTION,4HS,/8,4HX,  ,4H    ,4H(2HZ,4H*,I2,4H,5H(,
     &   4HT-1),4H,1X),4H,2X,,4H4HA*,4HJT,/,4H1H )/
      DATA NUMBER /2H 1,2H 2,2H 3,2H 4,2H 5,2H 6,2H 7,2H 8,2H 9,2H10,
     &   2H11/
  602 FORMAT ('0SORTED EIGENVALUES',/' ',11(F9.4,2X))
  603 FORMAT (' ',11(F10.4,2X))
  604 FORMAT ('0SORTED MATRIX OF EIGENVECTORS(ROWS)')
  605 FORMAT ('0MATRIX C0 INVERSE * C0(ZHAT)')
  606 FORMAT ('0MATRIX C0(ZHAT)')
  610 FORMAT ('1PHI STAR(L)')
  611 FORMAT ('0L= ',I3)
  612 FORMAT ('0SCALED MATRIX M',/' ')
  613 FORMAT (' Z*',I2,'T',2X,12(F8.4,2X))
  614 FORMAT ('1CANONICAL ANALYSIS FOR AR(',I2,') PROCESS')
  615 FORMAT (1H1)
  625 FORMAT ('0**** EIGENVALUE ',I2,' IS NOT REAL',
     &   /' CANONICAL ANALYSIS TERMINATES HERE')
  627 FORMAT ('0',15X,'CHI-SQUARE',/3X,'P',13X,'STATISTIC',
     &   5X,'P-VALUE',/' ')
  629 FORMAT (2X,I2,12X,F10.4,5X,F7.3)
  902 FORMAT ('1TRANSFORMED SERIES Z*')
      WRITE (6,614) IP
      DO 10 I = 1, NSERIES
         DO 10 J = 1, NSERIES
            CZHAT(I,J) = C0(I,J) - SIGA(I,J)
   10 CONTINUE
      WRITE (6,606)
      DO 20 I = 1, NSERIES
         WRITE (6,603) (CZHAT(I,J), J = 1, NSERIES)
   20 CONTINUE
      IDGT = 0
      CALL LINV2F(C0, NSERIES, 11, DUM, IDGT, WKAR, IER)
      CALL CHKIER(IER)
      DO 30 I = 1, NSERIES
         DO 30 J = 1, NSERIES
            C01(I,J) = 0.0
            DO 30 K = 1, NSERIES
               C01(I,J) = C01(I,J) + DUM(I,K) * CZHAT(K,J)
   30 CONTINUE
      WRITE (6,605)
      DO 40 I = 1, NSERIES
         WRITE (6,603) (C01(I,J), J = 1, NSERIES)
   40 CONTINUE
      IJOB = 1
      CALL EIGRF(C01, NSERIES, 11, IJOB, W, DUM1, 11, WKAR, IER)
      CALL CHKIER(IER)
      DO 60 I = 1, NSERIES
         IF (.NOT. (ABS(AIMAG(W(I))) .GT. 1.0E-6)) GO TO 50
            WRITE (6,625) I
            RETURN
   50    INDEX(I) = I
   60 CONTINUE
C     BK5: with one series the sort makes no pass.
      N1 = NSERIES - 1
      IF (N1 .LT. 1) GO TO 90
      DO 80 I = 1, N1
         I1 = I + 1
         DO 80 J = I1, NSERIES
            IF (.NOT. (REAL(W(INDEX(I))) .GE. REAL(W(INDEX(J)))))
     &         GO TO 70
               ITEMP = INDEX(I)
               INDEX(I) = INDEX(J)
               INDEX(J) = ITEMP
   70       CONTINUE
   80 CONTINUE
   90 DO 100 I = 1, NSERIES
         EIGEN(I) = REAL(W(INDEX(I)))
  100 CONTINUE
      WRITE (6,602) (EIGEN(I), I = 1, NSERIES)
      DO 110 I = 1, NSERIES
         DO 110 J = 1, NSERIES
            M(I,J) = REAL(DUM1(J,INDEX(I)))
  110 CONTINUE
      WRITE (6,604)
      DO 120 I = 1, NSERIES
         WRITE (6,603) (M(I,J), J = 1, NSERIES)
  120 CONTINUE
C     Give each component unit variance.
      CALL MMULT(M, C0, DUM, 0, NSERIES)
      CALL MMULT(DUM, M, DUMMY, 1, NSERIES)
      DO 130 I = 1, NSERIES
         TEMP = SQRT(DUMMY(I,I))
         DO 130 J = 1, NSERIES
            M(I,J) = M(I,J) / TEMP
  130 CONTINUE
      WRITE (6,612)
      DO 140 I = 1, NSERIES
         WRITE (6,603) (M(I,J), J = 1, NSERIES)
  140 CONTINUE
C     Test ever more of the smallest roots, until a test rejects.
      WRITE (6,627)
      CONST = -((NOB - NSERIES) - 0.5 * (2 * NSERIES + 1))
      CPROD = 1.0
      DO 150 I = 1, NSERIES
         CPROD = CPROD * (1.0 - EIGEN(I))
         CHI = CONST * ALOG(CPROD)
         DF = 2 * I
C        Rounding can leave a zero root, and so CHI, just negative.
         CALL MDCH(AMAX1(CHI,0.0), DF, PROB, IER)
         CALL CHKIER(IER)
         PVALUE = 1.0 - PROB
         WRITE (6,629) I, CHI, PVALUE
         IF (PVALUE .LT. 0.05) GO TO 160
  150 CONTINUE
  160 WRITE (6,902)
      DO 180 I = 1, NOB
         DO 170 I1 = 1, NSERIES
            ZSTAR(I1) = 0.0
            DO 170 I2 = 1, NSERIES
               ZSTAR(I1) = ZSTAR(I1) + M(I1,I2) * Z(I,I2)
  170    CONTINUE
         WRITE (6,603) (ZSTAR(J), J = 1, NSERIES)
  180 CONTINUE
C     The coefficients of the components' own model, in CZHAT.
      WRITE (6,610)
      DO 200 L = 1, IP
         DO 190 I = 1, NSERIES
            DO 190 J = 1, NSERIES
               DUM(I,J) = PHI(I,J,L)
  190    CONTINUE
         CALL MMULT(M, DUM, DUMMY, 0, NSERIES)
         IDGT = 0
         CALL LINV2F(M, NSERIES, 11, DUM, IDGT, WKAR, IER)
         CALL CHKIER(IER)
         CALL MMULT(DUMMY, DUM, CZHAT, 0, NSERIES)
         WRITE (6,611) L
         DO 200 I = 1, NSERIES
            WRITE (6,603) (CZHAT(I,J), J = 1, NSERIES)
  200 CONTINUE
      IF (IP .NE. 1) GO TO 230
C        BK6: the heading repeats once for each series.
         F616(13) = NUMBER(NSERIES)
         IF (PUBLSH(0)) F616(13) = NUMBER(11)
         WRITE (6,F616) (L, L = 1, NSERIES)
         DO 220 L = 1, NSERIES
            DO 210 J = 1, NSERIES
               SHARE(J) = CZHAT(L,J)**2
  210       CONTINUE
            REST = 1.0 - EIGEN(L)
            WRITE (6,613) L, (SHARE(J), J = 1, NSERIES), REST
  220    CONTINUE
  230 WRITE (6,615)
      RETURN
      END
