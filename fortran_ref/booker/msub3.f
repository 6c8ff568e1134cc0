C     Plane M of C is plane K of A less plane L of B.
      SUBROUTINE MSUB3(A, K, B, L, C, M, NSERIES)
      DIMENSION A(11,11,K), B(11,11,L), C(11,11,M)
      DO 10 I1 = 1, NSERIES
         DO 10 I2 = 1, NSERIES
            C(I1,I2,M) = A(I1,I2,K) - B(I1,I2,L)
   10 CONTINUE
      RETURN
      END
