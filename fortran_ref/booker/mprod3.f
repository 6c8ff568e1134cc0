C     Plane M of C is plane K of A times plane L of B.
      SUBROUTINE MPROD3(A, K, B, L, C, M, NSERIES)
      DIMENSION A(11,11,K), B(11,11,L), C(11,11,M)
      DO 10 I1 = 1, NSERIES
         DO 10 I2 = 1, NSERIES
            C(I1,I2,M) = 0.0
            DO 10 I3 = 1, NSERIES
               C(I1,I2,M) = C(I1,I2,M) + A(I1,I3,K) * B(I3,I2,L)
   10 CONTINUE
      RETURN
      END
