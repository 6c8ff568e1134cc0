C     Plane M of C is plane K of A plus plane L of B.
      SUBROUTINE MADD3(A, K, B, L, C, M, NSERIES)
      DIMENSION A(11,11,K), B(11,11,L), C(11,11,M)
      DO 10 I = 1, NSERIES
         DO 10 J = 1, NSERIES
            C(I,J,M) = A(I,J,K) + B(I,J,L)
   10 CONTINUE
      RETURN
      END
