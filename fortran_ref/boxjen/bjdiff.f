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
      DO I = ITERM, N2
         W(I) = 0
      END DO
      IF (NDIFF1 .LT. 1) THEN
         DO I = N1, LTERM
            W(I) = Y(I)
         END DO
      ELSE
         DO I = N1, LTERM
            W(I) = Y(I) - Y(I-NDIFF1)
         END DO
      END IF
      IF (NDIFF2 .GE. 1) THEN
C        Backwards, so that each term is used before it is replaced.
         DO I = N2, LTERM
            J = LTERM + N2 - I
            W(J) = W(J) - W(J-NDIFF2)
         END DO
      END IF
      AVG = 0
      DO I = N2, LTERM
         AVG = AVG + W(I)
      END DO
      AVG = AVG / (LTERM - N2 + 1)
      WRITE (6,75) AVG
      IF (IAVG .NE. 1) RETURN
      DO I = N2, LTERM
         W(I) = W(I) - AVG
      END DO
      END
