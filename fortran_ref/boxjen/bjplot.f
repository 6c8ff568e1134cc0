C     One line for each index: the index, X, Y, and NPTS characters
C     that mark zero, Y and X on the scale from MINV to MAXV.
      SUBROUTINE BJPLOT(X, Y, PFORM)
      COMMON /PLOTCB/ MINV, MAXV, ILINE, LLINE, NEWPAG, NPTS
      DIMENSION X(LLINE), Y(LLINE)
      INTEGER PFORM(18), IPLOT(135), ICHAR(5)
      DATA ICHAR /1H , 1HO, 1HX, 1H*, 1H./
 1000 FORMAT (1H1)
      IF (NEWPAG .EQ. 1) WRITE (6,1000)
      NS = NPTS - 1
      NP = MAX0(NPTS,1)
      IF (ILINE .GT. LLINE) RETURN
      DO 20 I = ILINE, LLINE
         DO 10 IP = 1, NP
            IPLOT(IP) = ICHAR(1)
   10    CONTINUE
C        CH5: LIMFIX and the test against 135 keep marks in bounds.
         IZERO = LIMFIX(-MINV * NS / (MAXV - MINV) + 1.5)
         IF (IZERO .LE. 1) IZERO = 1
         IF (IZERO .LE. 135) IPLOT(IZERO) = ICHAR(5)
         IP = LIMFIX((Y(I) - MINV) * NS / (MAXV - MINV) + 1.5)
         IF (IP .GE. NPTS) IP = NPTS
         IF (IP .LE. 1) IP = 1
         IPLOT(IP) = ICHAR(4)
         IP = LIMFIX((X(I) - MINV) * NS / (MAXV - MINV) + 1.5)
         IF (IP .GE. NPTS) IP = NPTS
         IF (IP .LE. 1) IP = 1
         IPLOT(IP) = ICHAR(3)
         WRITE (6,PFORM) I, X(I), Y(I), (IPLOT(IP), IP = 1, NP)
   20 CONTINUE
      RETURN
      END
