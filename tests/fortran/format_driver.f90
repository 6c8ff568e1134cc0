! Reads or writes lists under FORMATs given at run time, for test_against_gfortran.py.
! A case is a line of MODE, N and CARDS; a FORMAT; and then N doubles or CARDS cards.
! An upper-case MODE takes N reals; a lower-case one takes N of INTEGER, REAL, CHARACTER, LOGICAL.
program format_driver
  character(len=1) :: mode
  character(len=400) :: form
  character(len=80) :: cards(50)
  character(len=4) :: text(50)
  double precision :: given(50)
  real :: x(50)
  integer :: whole(50)
  logical :: flag(50)
  do
    read (5, *, end=9) mode, n, ncards
    read (5, '(a)') form
    if (mode == 'W' .or. mode == 'w') then
      read (5, *) given(1:n)
      x = real(given)
      if (mode == 'W') write (6, form) x(1:n)
      if (mode == 'w') write (6, form) (int(x(i)), x(i), 'WXYZ', x(i) > 0, i = 1, n)
    else
      read (5, '(a)') cards(1:ncards)
      open (7, status='scratch', blank=merge('zero', 'null', form(400:) == 'Z'))
      write (7, '(a)') cards(1:ncards)
      rewind (7)
      if (mode == 'R') then
        read (7, form) x(1:n)
        write (6, '(es26.17e3)') dble(x(1:n))
      else
        read (7, form) (whole(i), x(i), text(i), flag(i), i = 1, n)
        write (6, '(i12/es26.17e3/a/l1)') (whole(i), dble(x(i)), text(i), flag(i), i = 1, n)
      end if
      close (7)
    end if
    write (6, '(a)') '====='
  end do
9 end
