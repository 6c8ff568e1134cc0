C     C is A times B, or A times the transpose of B if IFLAG is 1.
      SUBROUTINE MMULT(A, B, C, IFLAG, NSERIES)
      DIMENSION A(11,11), B(11,11), C(11,11)
      IF (IFLAG .NE. 1) THEN
         DO I = 1, NSERIES
            DO J = 1, NSERIES
               C(I,J) = 0.0
               DO K = 1, NSERIES
                  C(I,J) = C(I,J) + A(I,K) * B(K,J)
               END DO
            END DO
         END DO
      ELSE
         DO I = 1, NSERIES
            DO J = 1, NSERIES
               C(I,J) = 0.0
               DO K = 1, NSERIES
                  C(I,J) = C(I,J) + A(I,K) * B(J,K)
               END DO
            END DO
         END DO
      END IF
      END
