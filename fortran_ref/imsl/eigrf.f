C     Eigenvalues W (IJOB 0), with vectors Z (1), with a performance
C     index in WK(1) (2), or the index alone for given W and Z (3).
C     Values descend by real part, then by imaginary part. A vector has
C     length 1, and its first largest component is real and positive.
      SUBROUTINE EIGRF(A, N, IA, IJOB, W, Z, IZ, WK, IER)
      DIMENSION A(IA,N), WK(*)
      COMPLEX W(N), Z(IZ,*)
      INTEGER, PARAMETER :: DP = KIND(1.0D0)
      DOUBLE PRECISION AD(N,N), WR(N), WI(N), VL(1), VR(N,N),
     &   WORK(64*N), ANORM, WORST
      COMPLEX(DP) V(N), VALUE
      LOGICAL TAKEN(N)
      IER = 0
      MODE = IJOB
      IF (MODE .LT. 0 .OR. MODE .GT. 3) THEN
         IER = 66
         MODE = 1
      END IF
      IF (MODE .NE. 0 .AND. IZ .LT. N) THEN
         IER = 67
         MODE = 0
      END IF
      IF (MODE .NE. 3) THEN
         AD = A(1:N,1:N)
         CALL DGEEV('N', 'V', N, AD, N, WR, WI, VL, 1, VR, N, WORK,
     &      64*N, INFO)
         IF (INFO .GT. 0) THEN
            IER = 128 + INFO
            RETURN
         END IF
         TAKEN = .FALSE.
         DO K = 1, N
            J = MAXLOC(WI, 1, .NOT. TAKEN .AND.
     &         WR .EQ. MAXVAL(WR, .NOT. TAKEN))
            TAKEN(J) = .TRUE.
            W(K) = CMPLX(WR(J) + 0.0D0, WI(J) + 0.0D0)
            IF (MODE .EQ. 0) CYCLE
            V = VR(:,J)
            IF (WI(J) .GT. 0) V = CMPLX(VR(:,J), VR(:,J+1), DP)
            IF (WI(J) .LT. 0) V = CMPLX(VR(:,J-1), -VR(:,J), DP)
            I = FINDLOC(ABS(V) .GE. (1-1.0D-8) * MAXVAL(ABS(V)),
     &         .TRUE., 1)
            V = V * (CONJG(V(I)) / ABS(V(I)))
            V(I) = ABS(V(I))
            Z(1:N,K) = CMPLX(DBLE(V) + 0.0D0, AIMAG(V) + 0.0D0)
         END DO
      END IF
      IF (MODE .GE. 2) THEN
         AD = A(1:N,1:N)
         ANORM = MAXVAL(SUM(ABS(AD), 1))
         WORST = 0
         DO K = 1, N
            V = Z(1:N,K)
            VALUE = W(K)
            WORST = MAX(WORST, SUM(ABS(MATMUL(AD,V) - VALUE * V))
     &         / MAX(ANORM * SUM(ABS(V)), TINY(ANORM)))
         END DO
         WK(1) = REAL(WORST / (10 * N * EPSILON(1.0)))
      END IF
      END
