/* Exceptions in progress, errno and the floating-point modes belong to a task or a light
   thread, and not to the kernel thread that several share.  */
/* { dg-do run } */

#include "../libgomp.c/numa-test.h"
#include <cerrno>
#include <cfenv>
#include <exception>
#include <mthreads.h>

enum
{
  PARTIES = 6
};

static void (*yield) ();

/* The compiler would keep errno's address, which changes if a light thread moves.  */

/* NOLINTNEXTLINE(clang-diagnostic-unknown-attributes) */
static __attribute__ ((noipa)) int &
error ()
{
  return errno;
}

struct unwinder
{
  ~unwinder ()
  {
    yield ();
    CHECK (std::uncaught_exceptions () == 1);
  }
};

static void
party (void *data)
{
  static const int modes[] = { FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO };
  const int id = (int) (intptr_t) data;
  CHECK (!std::current_exception () && std::uncaught_exceptions () == 0);
  const int before = fegetround ();
  fesetround (modes[id % 3]);
  volatile double one = 1, three = 3;
  const volatile double third = one / three;

  for (int round = 0; round < 20; round++)
    try
      {
	try
	  {
	    unwinder waits;
	    throw id;
	  }
	catch (int)
	  {
	    error () = 100 + id;
	    for (int i = 0; i <= (id + round) % 4; i++)
	      yield ();
	    CHECK (error () == 100 + id && fegetround () == modes[id % 3]);
	    CHECK (one / three == third);
	    throw;
	  }
      }
    catch (int thrown)
      {
	CHECK (thrown == id && std::uncaught_exceptions () == 0);
      }
  CHECK (!std::current_exception ());
  fesetround (before);
}

static void
yield_task ()
{
#pragma omp taskyield
}

int
main ()
{
  alarm (280);
  yield = yield_task;
  for (int nthreads = 1; nthreads <= 2; nthreads++)
#pragma omp parallel num_threads(nthreads)
#pragma omp single
    for (intptr_t id = 0; id < PARTIES; id++)
#pragma omp task untied
      party ((void *) id);
  CHECK (fegetround () == FE_TONEAREST);

  yield = [] { mthr_yield (); };
  mthr_t threads[PARTIES];
  CHECK (mthr_startup () == 0);
  for (intptr_t id = 0; id < PARTIES; id++)
    threads[id] = mthr_create (0, MTHR_CPU_LOCAL, party, (void *) id);
  for (mthr_t thread : threads)
    CHECK (mthr_join (thread, NULL) == 0);
  CHECK (fegetround () == FE_TONEAREST);
  return 0;
}
