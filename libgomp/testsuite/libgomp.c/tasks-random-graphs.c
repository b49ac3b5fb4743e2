/* Random graphs of tasks, with every clause, run each task once and in an order
   that the clauses allow, on 1 to 64 threads.  */
/* { dg-do run } */

#include "numa-test.h"
#include "simulated-machine.h"
#include <pthread.h>

enum
{
  MAX_NODES = 600,
  MAX_THREADS = 64,
  MAX_DEPTH = 5,
  /* The addresses that a task's children name in their dependences.  */
  CELLS = 6
};

enum kind
{
  PLAIN,
  AFFINE,
  UNTIED,
  DETACHED,
  IN,
  OUT,
  IN_AND_INOUT,
  MUTEX,
  DEPOBJ,
  ITERATOR,
  /* The rest are not tasks.  */
  WAIT,
  WAIT_DEPEND,
  YIELD,
  PLACE,
  GROUP,
  KINDS
};

/* Who fulfils the event of a DETACHED task.  */

enum fulfiller
{
  ITSELF,
  CHILD,
  OUTSIDER
};

/* A step of a task.  A node's subtree is the nodes up to END.  */

struct node
{
  enum kind kind;
  /* The task that takes this step.  */
  struct node *owner, *end;
  /* The next of its thread's tied tasks.  */
  struct node *next_tied;
  /* The cells that it names, and the same as sets.  */
  int a, b;
  unsigned reads, writes;
  int priority, choice;
  bool deferrable, final;

  /* Not atomic, so that a race detector sees a missing order.  */
  int runs;
  bool ended, fulfilled, in_final;
  char cells[CELLS];
  int in_mutex[CELLS];
  omp_event_handle_t event;
};

static struct node nodes[MAX_NODES + MAX_THREADS], *unused;
static uint64_t state;
static int pipe_ends[2];

/* The tied tasks that the thread is in or has parked, unless they are at a barrier.  */
static __thread struct node *tied;

static bool
is_task (const struct node *node)
{
  return node->kind < WAIT;
}

/* Add steps of OWNER at DEPTH, in the nodes before LIMIT.  */

static void
generate (struct node *owner, int depth, struct node *limit)
{
  for (int n = (int) random_below (&state, depth == 0 ? 60 : 7);
       n > 0 && unused < limit; n--)
    {
      struct node *node = unused++;
      *node = (struct node){ .owner = owner };
      node->kind
	= random_below (&state, random_below (&state, 2) ? WAIT : KINDS);
      node->a = (int) random_below (&state, CELLS);
      node->b = (int) random_below (&state, CELLS);
      node->choice = (int) random_below (&state, 60);
      node->priority
	= random_below (&state, 4) ? 0 : (int) random_below (&state, 5);
      node->deferrable = random_below (&state, 8) != 0;
      node->final = random_below (&state, 16) == 0;

      unsigned a = 1U << node->a, b = 1U << node->b;
      if (node->kind == IN || node->kind == IN_AND_INOUT
	  || node->kind == WAIT_DEPEND || node->kind == DEPOBJ)
	node->reads = a;
      if (node->kind == OUT || node->kind == MUTEX || node->kind == DETACHED
	  || node->kind == UNTIED || node->kind == IN_AND_INOUT
	  || node->kind == WAIT_DEPEND
	  || (node->kind == DEPOBJ && node->choice % 2))
	node->writes = b;
      else if (node->kind == DEPOBJ)
	node->reads |= b;
      else if (node->kind == ITERATOR && node->a < node->b)
	node->writes = b - a;

      if (depth < MAX_DEPTH
	  && (node->kind == GROUP
	      || (is_task (node) && random_below (&state, 3) == 0)))
	generate (node->kind == GROUP ? owner : node, depth + 1, limit);
      node->end = unused;
    }
}

static void
check_complete (const struct node *node)
{
  CHECK (node->runs == 1 && node->ended);
  CHECK (node->kind != DETACHED || node->fulfilled);
}

/* Check that the earlier siblings of NODE are complete: ALL, or those that it
   depends on.  */

static void
check_siblings (const struct node *node, bool all)
{
  for (const struct node *other = node->owner + 1; other < node; other++)
    if (other->owner == node->owner && is_task (other)
	&& (all
	    || (((other->writes & (node->reads | node->writes))
		 || (other->reads & node->writes))
		&& !(other->kind == MUTEX && node->kind == MUTEX))))
      check_complete (other);
}

static void
check_subtree (const struct node *root)
{
  for (const struct node *node = root + 1; node < root->end; node++)
    if (is_task (node))
      check_complete (node);
}

static void
fulfil (struct node *node)
{
  node->fulfilled = true;
  omp_fulfill_event (node->event);
}

/* Fulfil the events that come down the pipe, from outside the team.  */

static void *
outsider (void *data)
{
  struct node *node;
  while (read (pipe_ends[0], &node, sizeof (void *)) == sizeof (void *))
    fulfil (node);
  return data;
}

static void take_steps (struct node *);

/* The body of the task NODE.  */

static void
run (struct node *node)
{
  CHECK (node->runs++ == 0);
  check_siblings (node, false);
  node->in_final = node->final || node->owner->in_final;
  CHECK (omp_in_final () == node->in_final);
  if (node->kind != UNTIED)
    {
      /* An undeferred task starts wherever its parent is.  */
      if (node->deferrable && !node->owner->in_final)
	for (struct node *outer = tied; outer; outer = outer->next_tied)
	  CHECK (outer < node && node < outer->end);
      node->next_tied = tied;
      tied = node;
    }
  if (node->kind == MUTEX)
    CHECK (node->owner->in_mutex[node->b]++ == 0);
  if (node->choice == 0)
    usleep (20);
  take_steps (node);
  if (node->kind == MUTEX)
    node->owner->in_mutex[node->b]--;
  for (struct node **link = &tied; *link; link = &(*link)->next_tied)
    if (*link == node)
      {
	*link = node->next_tied;
	break;
      }
  node->ended = true;
}

static void
run_detached (struct node *node, omp_event_handle_t event)
{
  node->event = event;
  if (node->choice % 3 == OUTSIDER)
    CHECK (write (pipe_ends[1], &node, sizeof (void *)) == sizeof (void *));
  run (node);
  if (node->choice % 3 == ITSELF)
    fulfil (node);
  else if (node->choice % 3 == CHILD)
    {
#pragma omp task
      fulfil (node);
    }
}

#define CLAUSES         \
  if (node->deferrable) \
  final (node->final) priority (node->priority)

static void
take_step (struct node *node)
{
  char *cells __attribute__ ((unused)) = node->owner->cells;
  int a = node->a, b = node->b;
  omp_event_handle_t event;
  omp_depend_t object;

  switch (node->kind)
    {
    case PLAIN:
#pragma omp task if (node->deferrable) final(node->final)
      run (node);
      break;
    case AFFINE:
#pragma omp task CLAUSES affinity(nodes[a], cells[b])
      run (node);
      break;
    case UNTIED:
#pragma omp task CLAUSES untied depend(inout : cells[b])
      run (node);
      break;
    case DETACHED:
#pragma omp task CLAUSES detach(event) depend(out : cells[b])
      run_detached (node, event);
      break;
    case IN:
#pragma omp task CLAUSES depend(in : cells[a])
      run (node);
      break;
    case OUT:
#pragma omp task CLAUSES depend(out : cells[b])
      run (node);
      break;
    case IN_AND_INOUT:
#pragma omp task CLAUSES depend(in : cells[a]) depend(inout : cells[b])
      run (node);
      break;
    case MUTEX:
#pragma omp task CLAUSES depend(mutexinoutset : cells[b])
      run (node);
      break;
    case DEPOBJ:
      {
#pragma omp depobj(object) depend(in : cells[b])
	if (node->writes)
	  {
#pragma omp depobj(object) update(inout)
	  }
#pragma omp task CLAUSES depend(in : cells[a]) depend(depobj : object)
	run (node);
#pragma omp depobj(object) destroy
      }
      break;
    case ITERATOR:
#pragma omp task CLAUSES depend(iterator(i = a : b), inout : cells[i])
      run (node);
      break;
    case WAIT:
      {
#pragma omp taskwait
	check_siblings (node, true);
      }
      break;
    case WAIT_DEPEND:
      {
#pragma omp taskwait depend(in : cells[a]) depend(out : cells[b])
	check_siblings (node, false);
      }
      break;
    case YIELD:
      {
#pragma omp taskyield
      }
      break;
    case PLACE:
      omp_set_task_placement ((omp_task_placement_t) (node->choice % 4),
			      node->choice % omp_get_num_threads ());
      break;
    default:
#pragma omp taskgroup
      take_steps (node);
      check_subtree (node);
    }
  if (is_task (node) && (!node->deferrable || node->owner->in_final))
    CHECK (node->ended);
}

static void
take_steps (struct node *parent)
{
  for (struct node *node = parent + 1; node < parent->end; node = node->end)
    take_step (node);
}

/* Run a few graphs in one region of NTHREADS.  */

static void
run_region (int nthreads)
{
  struct node *roots[MAX_THREADS];
  int makers = 0;

#pragma omp parallel num_threads(nthreads)
  for (int phase = 0; phase < 3; phase++)
    {
      int id = omp_get_num_threads () - 1 - omp_get_thread_num ();
#pragma omp single
      {
	makers = 1 + (int) random_below (&state, omp_get_num_threads ());
	unused = nodes;
	for (int i = 0; i < makers; i++)
	  {
	    roots[i] = unused++;
	    *roots[i] = (struct node){ .kind = PLAIN };
	    generate (roots[i], 0, unused + MAX_NODES / makers);
	    roots[i]->end = unused;
	  }
      }
      CHECK (makers > 0);
      bool makes = id < makers;
      if (makes)
	take_steps (tied = roots[id]);
      tied = NULL;
#pragma omp barrier
      check_subtree (roots[id % makers]);
#pragma omp barrier
    }
}

int
main (void)
{
  static const int sizes[] = { 1, 2, 2, 3, 4, 5, 8, 17, 64 };
  pthread_t thread;

  simulate_machine ();
  for_each_value ("OMP_PROC_BIND", "false spread");
  for_each_value ("OMP_MAX_TASK_PRIORITY", "0 3");
  for_each_value ("TEST_POLICY", "default passive");
  if (strcmp (test_variable ("TEST_POLICY"), "passive") == 0)
    for_each_value ("OMP_WAIT_POLICY", "passive");

  state = test_seed (1);
  CHECK (pipe (pipe_ends) == 0);
  CHECK (pthread_create (&thread, NULL, outsider, NULL) == 0);
  for (int round = 0; round < 4; round++)
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
      run_region (sizes[i]);
  close (pipe_ends[1]);
  CHECK (pthread_join (thread, NULL) == 0);
  return 0;
}
