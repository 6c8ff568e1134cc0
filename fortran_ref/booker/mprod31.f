C     C is plane K of A times row L of B.
      SUBROUTINE MPROD31(A, K, B, N, L, C, NS)
      DIMENSION A(NS,NS,K), B(N,NS), C(NS)
      DO 10 I = 1, NS
         C(I) = 0.0
         DO 10 KK = 1, NS
            C(I) = A(I,KK,K) * B(L,KK) + C(I)
   10 CONTINUE
      RETURN
      END
