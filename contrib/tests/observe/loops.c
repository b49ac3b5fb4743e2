/* Run a loop through each kind of entry point, and print which thread ran each
   iteration: a line for each loop, with its function's name.  */

#include <omp.h>
#include <stdio.h>
#include <unistd.h>

enum
{
  N = 300
};

typedef unsigned long long ull;

static int runner[N];
int sum;
/* Not constant, so that the compiler keeps the loops' types.  */
long low = -7;
ull top = -1ULL;

static void
visit (long index)
{
  runner[index] = omp_get_thread_num ();
  if (index % 50 == 0 && index < N / 2)
    usleep (1000);
}

#define PRAGMA(...) _Pragma (#__VA_ARGS__)

/* Define NAME_long, over -7, -4 and so on, and NAME_ull, which counts down from
   the largest value, with CLAUSES.  INSIDE is in their bodies.  */

#define LOOPS(NAME, INSIDE, ...)                 \
  static void NAME##_long (void)                 \
  {                                              \
    PRAGMA (omp parallel)                        \
    PRAGMA (omp for __VA_ARGS__)                 \
    for (long i = low; i < low + 3L * N; i += 3) \
      {                                          \
	visit ((i - low) / 3);                   \
	INSIDE;                                  \
      }                                          \
  }                                              \
  static void NAME##_ull (void)                  \
  {                                              \
    PRAGMA (omp parallel)                        \
    PRAGMA (omp for __VA_ARGS__)                 \
    for (ull i = top; i > top - N; i--)          \
      {                                          \
	visit ((long) (top - i));                \
	INSIDE;                                  \
      }                                          \
  }

LOOPS (dynamic, , schedule (dynamic, 7))
LOOPS (monotonic, , schedule (monotonic : dynamic, 7))
LOOPS (guided, , schedule (guided))
LOOPS (runtime, , schedule (runtime))
LOOPS (ordered, PRAGMA (omp ordered), ordered schedule (static, 11))
LOOPS (reduction, sum++, schedule (runtime) reduction (task, + : sum))

static void
doacross (void)
{
#pragma omp parallel for ordered(1) schedule(dynamic, 5)
  for (int i = 0; i < N; i++)
    {
#pragma omp ordered depend(sink : i - 1)
      visit (i);
#pragma omp ordered depend(source)
    }
}

static void
combined_guided (void)
{
#pragma omp parallel for schedule(guided)
  for (int i = 0; i < N; i++)
    visit (i);
}

static void
combined_runtime (void)
{
#pragma omp parallel for schedule(runtime)
  for (int i = 0; i < N; i++)
    visit (i);
}

static void
run (const char *name, void (*loop) (void))
{
  loop ();
  printf ("%s", name);
  for (int i = 0; i < N; i++)
    printf (" %d", runner[i]);
  putchar ('\n');
}

#define RUN(NAME) run (#NAME, NAME)
#define RUN_BOTH(NAME) RUN (NAME##_long), RUN (NAME##_ull)

int
main (void)
{
  RUN_BOTH (dynamic);
  RUN_BOTH (monotonic);
  RUN_BOTH (guided);
  RUN_BOTH (runtime);
  RUN_BOTH (ordered);
  RUN_BOTH (reduction);
  RUN (doacross);
  RUN (combined_guided);
  RUN (combined_runtime);
  return 0;
}
