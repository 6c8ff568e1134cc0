C     Plane K of AT is the transpose of plane K of A.
      SUBROUTINE MTRA3(A, K, AT, NSERIES)
      DIMENSION A(11,11,K), AT(11,11,K)
      DO 10 I = 1, NSERIES
         DO 10 J = 1, NSERIES
            AT(I,J,K) = A(J,I,K)
   10 CONTINUE
      RETURN
      END
