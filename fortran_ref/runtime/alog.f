C     The logarithm, rounded from double precision: the last bit of the
C     single-precision one depends on the C library.
      FUNCTION ALOG(X)
      ALOG = SNGL(DLOG(DBLE(X)))
      RETURN
      END
