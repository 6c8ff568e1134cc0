! Prints what fortran_ref's IMSL routines give, for test_imsl.py.
program imsl_driver
  real, parameter :: given(3, 3) = reshape([1., 3., .25, -2., 1., 1., .5, 1., 4.], [3, 3])
  real, parameter :: cs(3) = [.1, 30., 199500.], df(3) = [.5, 7., 200000.]
  real :: a(5, 3), b(3), work(30)
  complex :: w(3), z(4, 3)
  do ijob = 1, 5
    a(1:3, :) = given
    b = [1., 2., 3.]
    d1 = 1
    call linv3f(a, b, ijob, 3, 5, d1, d2, work, ier)
    print '(es25.16)', a(1:3, :), b, d1, d2, real(ier)
  end do
  a(1:3, :) = given
  call eigrf(a, 3, 5, 1, w, z, 4, work, ier)
  print '(es25.16)', w, z(1:3, :)
  do i = 1, 3
    call mdch(cs(i), df(i), p, ier)
    print '(es25.16)', p
  end do
end
