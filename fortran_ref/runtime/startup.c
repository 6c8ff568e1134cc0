/* Runs before any main program, so that unaltered original sources also get 1979's card reader. */
void opencr_(void);

__attribute__((constructor)) static void before_main(void) { opencr_(); }
