C     A main program of one's own, for `make program`. It reads 79 rows
C     of 11 series, with no control cards, and calls MACORR.
      DIMENSION Z(79,11)
      DO 10 I = 1, 79
   10 READ (5,20) (Z(I,J), J = 1, 11)
   20 FORMAT (6F12.6)
      CALL MACORR(Z, 79, 5, 11, 1)
      STOP
      END
