C     C is A times B, or A times the transpose of B if IFLAG is 1.
      SUBROUTINE MMULT(A, B, C, IFLAG, NSERIES)
      DIMENSION A(11,11), B(11,11), C(11,11)
      IF (IFLAG .EQ. 1) GO TO 20
         DO 10 I = 1, NSERIES
            DO 10 J = 1, NSERIES
               C(I,J) = 0.0
               DO 10 K = 1, NSERIES
                  C(I,J) = C(I,J) + A(I,K) * B(K,J)
   10    CONTINUE
         GO TO 40
   20    DO 30 I = 1, NSERIES
            DO 30 J = 1, NSERIES
               C(I,J) = 0.0
               DO 30 K = 1, NSERIES
                  C(I,J) = C(I,J) + A(I,K) * B(J,K)
   30    CONTINUE
   40 RETURN
      END
