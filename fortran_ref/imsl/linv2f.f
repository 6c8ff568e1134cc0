C     AINV is the inverse of A, and IDGT its count of good digits.
      SUBROUTINE LINV2F(A, N, IA, AINV, IDGT, WKAREA, IER)
      DIMENSION A(IA,N), AINV(IA,N), WKAREA(*)
      DOUBLE PRECISION UNIT(N,N), X(N,N), RCOND
      UNIT = 0
      DO I = 1, N
         UNIT(I,I) = 1
      END DO
      CALL DSOLVE(A, N, IA, UNIT, N, X, RCOND)
      IF (RCOND .EQ. 0) THEN
         IDGT = 0
         IER = 129
         RETURN
      END IF
      AINV(1:N,1:N) = REAL(X + 0.0D0)
      NGOOD = MAX(0, INT(LOG10(RCOND / EPSILON(1.0))))
      IER = 0
      IF (NGOOD .LT. IDGT) IER = 34
      IF (NGOOD .EQ. 0) IER = 131
      IDGT = NGOOD
      END
