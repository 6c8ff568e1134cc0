C     X solves A X = RHS in double precision, with equilibration and
C     iterative refinement. RCOND is the reciprocal condition number,
C     or 0 if a pivot is exactly zero. INFO = N + 1 says only that A is
C     ill-conditioned.
      SUBROUTINE DSOLVE(A, N, IA, RHS, NRHS, X, RCOND)
      DIMENSION A(IA,N)
      DOUBLE PRECISION RHS(N,NRHS), X(N,NRHS), RCOND
      DOUBLE PRECISION AD(N,N), AF(N,N), BD(N,NRHS), R(N), C(N),
     &   FERR(NRHS), BERR(NRHS), WORK(4*N)
      INTEGER IPIV(N), IWORK(N)
      CHARACTER EQUED
      AD = A(1:N,1:N)
      BD = RHS
      CALL DGESVX('E', 'N', N, NRHS, AD, N, AF, N, IPIV, EQUED, R, C,
     &   BD, N, X, N, RCOND, FERR, BERR, WORK, IWORK, INFO)
      IF (INFO .GT. 0 .AND. INFO .LE. N) RCOND = 0
      END
