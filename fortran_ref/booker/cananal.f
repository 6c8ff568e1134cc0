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
C     BK2: ZSTAR has as many rows as Z.
      DIMENSION ZSTAR(NOB,11)
      EQUIVALENCE (C0,C)
      COMPLEX DUM1(11,11), W(11)
      CHARACTER*100 F616
      LOGICAL PUBLSH
      EXTERNAL ALOG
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
      DO I = 1, NSERIES
         DO J = 1, NSERIES
            CZHAT(I,J) = C0(I,J) - SIGA(I,J)
         END DO
      END DO
      WRITE (6,606)
      DO I = 1, NSERIES
         WRITE (6,603) (CZHAT(I,J), J = 1, NSERIES)
      END DO
      IDGT = 0
      CALL LINV2F(C0, NSERIES, 11, DUM, IDGT, WKAR, IER)
      CALL CHKIER(IER)
      DO I = 1, NSERIES
         DO J = 1, NSERIES
            C01(I,J) = 0.0
            DO K = 1, NSERIES
               C01(I,J) = C01(I,J) + DUM(I,K) * CZHAT(K,J)
            END DO
         END DO
      END DO
      WRITE (6,605)
      DO I = 1, NSERIES
         WRITE (6,603) (C01(I,J), J = 1, NSERIES)
      END DO
      IJOB = 1
      CALL EIGRF(C01, NSERIES, 11, IJOB, W, DUM1, 11, WKAR, IER)
      CALL CHKIER(IER)
      DO I = 1, NSERIES
         IF (ABS(AIMAG(W(I))) .GT. 1.0E-6) THEN
            WRITE (6,625) I
            RETURN
         END IF
         INDEX(I) = I
      END DO
C     BK5: with one series the sort makes no pass.
      N1 = NSERIES - 1
      DO I = 1, N1
         I1 = I + 1
         DO J = I1, NSERIES
            IF (REAL(W(INDEX(I))) .GE. REAL(W(INDEX(J)))) THEN
               ITEMP = INDEX(I)
               INDEX(I) = INDEX(J)
               INDEX(J) = ITEMP
            END IF
         END DO
      END DO
      DO I = 1, NSERIES
         EIGEN(I) = REAL(W(INDEX(I)))
      END DO
      WRITE (6,602) (EIGEN(I), I = 1, NSERIES)
      DO I = 1, NSERIES
         DO J = 1, NSERIES
            M(I,J) = REAL(DUM1(J,INDEX(I)))
         END DO
      END DO
      WRITE (6,604)
      DO I = 1, NSERIES
         WRITE (6,603) (M(I,J), J = 1, NSERIES)
      END DO
C     Give each component unit variance.
      CALL MMULT(M, C0, DUM, 0, NSERIES)
      CALL MMULT(DUM, M, DUMMY, 1, NSERIES)
      DO I = 1, NSERIES
         TEMP = SQRT(DUMMY(I,I))
         DO J = 1, NSERIES
            M(I,J) = M(I,J) / TEMP
         END DO
      END DO
      WRITE (6,612)
      DO I = 1, NSERIES
         WRITE (6,603) (M(I,J), J = 1, NSERIES)
      END DO
C     Test ever more of the smallest roots, until a test rejects.
      WRITE (6,627)
      CONST = -((NOB - NSERIES) - 0.5 * (2 * NSERIES + 1))
      CPROD = 1.0
      DO I = 1, NSERIES
         CPROD = CPROD * (1.0 - EIGEN(I))
         CHI = CONST * ALOG(CPROD)
         DF = 2 * I
C        Rounding can leave a zero root, and so CHI, just negative.
         CALL MDCH(MAX(CHI,0.0), DF, PROB, IER)
         CALL CHKIER(IER)
         WRITE (6,629) I, CHI, 1.0 - PROB
         IF (1.0 - PROB .LT. 0.05) EXIT
      END DO
      DO I = 1, NOB
         DO J = 1, NSERIES
            ZSTAR(I,J) = 0.0
         END DO
      END DO
      DO I = 1, NOB
         DO I1 = 1, NSERIES
            DO I2 = 1, NSERIES
               ZSTAR(I,I1) = ZSTAR(I,I1) + M(I1,I2) * Z(I,I2)
            END DO
         END DO
      END DO
      WRITE (6,902)
      DO I = 1, NOB
         WRITE (6,603) (ZSTAR(I,J), J = 1, NSERIES)
      END DO
C     The coefficients of the components' own model, in CZHAT.
      WRITE (6,610)
      DO L = 1, IP
         DO I = 1, NSERIES
            DO J = 1, NSERIES
               DUM(I,J) = PHI(I,J,L)
            END DO
         END DO
         CALL MMULT(M, DUM, DUMMY, 0, NSERIES)
         IDGT = 0
         CALL LINV2F(M, NSERIES, 11, DUM, IDGT, WKAR, IER)
         CALL CHKIER(IER)
         CALL MMULT(DUMMY, DUM, CZHAT, 0, NSERIES)
         WRITE (6,611) L
         DO I = 1, NSERIES
            WRITE (6,603) (CZHAT(I,J), J = 1, NSERIES)
         END DO
      END DO
      IF (IP .EQ. 1) THEN
C        BK6: the heading repeats once for each series.
         NREP = MERGE(11, NSERIES, PUBLSH())
         WRITE (F616,'(A,I2,A)')
     &      "('0ESTIMATED PROPORTIONAL CONTRIBUTIONS',/8X,", NREP,
     &      "('Z*',I2,'(T-1)',1X),2X,'A*JT',/' ')"
         WRITE (6,F616) (L, L = 1, NSERIES)
         DO L = 1, NSERIES
            WRITE (6,613) L, (CZHAT(L,J)**2, J = 1, NSERIES),
     &         1.0 - EIGEN(L)
         END DO
      END IF
      WRITE (6,615)
      END
