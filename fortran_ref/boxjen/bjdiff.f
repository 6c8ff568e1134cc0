C     W is Y differenced at lag NDIFF1 and again at lag NDIFF2 (0 skips
C     a step), less its mean if IAVG is 1.
      SUBROUTINE BJDIFF(Y, W, ITERM, LTERM, NDIFF1, NDIFF2, IAVG)
      DIMENSION Y(LTERM), W(LTERM)
   60 FORMAT (1H1,'BJDIFF',//,1X,'ITERM  = ',I10,/,1X,'LTERM  = ',I10,
     &   /,1X,'NDIFF1 = ',I10,/,1X,'NDIFF2 = ',I10,/,1X,'IAVG   = ',I10)
   75 FORMAT (1X,'AVG    = ',F10.2)
      WRITE (6,60) ITERM, LTERM, NDIFF1, NDIFF2, IAVG
      N1 = ITERM + NDIFF1
      N2 = N1 + NDIFF2
      DO 10 I = ITERM, N2
         W(I) = 0
   10 CONTINUE
      IF (NDIFF1 .GE. 1) GO TO 30
         DO 20 I = N1, LTERM
            W(I) = Y(I)
   20    CONTINUE
         GO TO 50
   30    DO 40 I = N1, LTERM
            W(I) = Y(I) - Y(I-NDIFF1)
   40    CONTINUE
   50 IF (NDIFF2 .LT. 1) GO TO 80
C        Backwards, so that each term is used before it is replaced.
         DO 70 I = N2, LTERM
            J = LTERM + N2 - I
            W(J) = W(J) - W(J-NDIFF2)
   70    CONTINUE
   80 AVG = 0
      DO 90 I = N2, LTERM
         AVG = AVG + W(I)
   90 CONTINUE
      AVG = AVG / (LTERM - N2 + 1)
      WRITE (6,75) AVG
      IF (IAVG .NE. 1) RETURN
      DO 100 I = N2, LTERM
         W(I) = W(I) - AVG
  100 CONTINUE
      RETURN
      END
