C     IJOB 1 inverts A in place, 2 solves A X = B in place, 3 does both
C     and 4 neither; 2 and 4 leave the LU factors in A. The determinant
C     is D1 * 2**D2, if IJOB is 4 or D1 is not negative on entry.
      SUBROUTINE LINV3F(A, B, IJOB, N, IA, D1, D2, WKAREA, IER)
      DIMENSION A(IA,N), B(*), WKAREA(*)
      DOUBLE PRECISION RHS(N,N+1), X(N,N+1), LU(N,N), RCOND, DET
      INTEGER IPIV(N)
      IER = 0
      MODE = IJOB
      IF (MODE .LT. 1 .OR. MODE .GT. 4) THEN
         IER = 65
         MODE = 4
      END IF
      RHS = 0
      DO I = 1, N
         RHS(I,I) = 1
         IF (MODE .EQ. 2 .OR. MODE .EQ. 3) RHS(I,N+1) = B(I)
      END DO
      CALL DSOLVE(A, N, IA, RHS, N + 1, X, RCOND)
      IF (RCOND .EQ. 0) THEN
         D1 = 0
         D2 = 0
         IER = 130
         RETURN
      END IF
      LU = A(1:N,1:N)
      CALL DGETRF(N, N, LU, N, IPIV, INFO)
      IF (MODE .EQ. 4 .OR. D1 .GE. 0) THEN
         DET = 1
         IEXP = 0
         DO I = 1, N
            DET = DET * LU(I,I)
            IF (IPIV(I) .NE. I) DET = -DET
            IEXP = IEXP + EXPONENT(DET)
            DET = FRACTION(DET)
         END DO
         D1 = REAL(DET)
         D2 = IEXP
      END IF
      IF (MODE .EQ. 2 .OR. MODE .EQ. 3) B(1:N) = REAL(X(:,N+1) + 0.0D0)
      IF (MODE .EQ. 1 .OR. MODE .EQ. 3) LU = X(:,1:N)
      A(1:N,1:N) = REAL(LU + 0.0D0)
      END
