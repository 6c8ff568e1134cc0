C     P is the probability that chi-squared on DF degrees of freedom is
C     at most CS: the incomplete gamma ratio, by its power series below
C     the mode and by Legendre's continued fraction above it.
      SUBROUTINE MDCH(CS, DF, P, IER)
      DOUBLE PRECISION A, X, FRONT, TERM, TOTAL
      IER = 0
      P = 0
      IF (.NOT. (CS .GE. 0 .AND. DF .GE. 0.5 .AND. DF .LE. 2.0E5)) THEN
         IER = 129
         RETURN
      END IF
      IF (CS .EQ. 0) RETURN
      A = DBLE(DF) / 2
      X = MIN(DBLE(CS), 1.0D30) / 2
      FRONT = EXP(A * LOG(X) - X - LOG_GAMMA(A))
      NTERMS = 200 + 10 * INT(SQRT(A))
      IF (X .LT. A + 1) THEN
         TERM = 1 / A
         TOTAL = TERM
         DO K = 1, NTERMS
            TERM = TERM * X / (A + K)
            TOTAL = TOTAL + TERM
         END DO
         P = REAL(FRONT * TOTAL)
      ELSE
         TOTAL = 0
         DO K = NTERMS, 1, -1
            TOTAL = K * (K - A) / (X + 2 * K + 1 - A - TOTAL)
         END DO
         P = REAL(1 - FRONT / (X + 1 - A - TOTAL))
      END IF
      END
C
C     The name that the scan of the thesis gives it.
      SUBROUTINE MDCM(CS, DF, P, IER)
      CALL MDCH(CS, DF, P, IER)
      END
