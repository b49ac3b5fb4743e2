/* In random graphs with inoutset, omp_all_memory and taskwait depend nowait, every task
   starts after all that OpenMP puts before it.  */

#include "numa-test.h"
#include "dependence-calls.h"

enum
{
  NODES = 128,
  ROUNDS = 60
};

typedef unsigned __int128 set_t;

static struct node
{
  struct clause clauses[MOST_CLAUSES];
  int count;
  /* The tasks with a body that it must follow, directly or not.  */
  set_t before;
  int done;
} nodes[NODES];

static char places[40];

static bool
is_all_memory (struct clause clause)
{
  return clause.address == NULL && (clause.kind == OUT || clause.kind == INOUT);
}

static bool
are_ordered (const struct node *a, const struct node *b)
{
  for (int i = 0; i < a->count; i++)
    for (int j = 0; j < b->count; j++)
      {
	struct clause x = a->clauses[i], y = b->clauses[j];
	if (is_all_memory (x) || is_all_memory (y)
	    || (x.address == y.address
		&& (x.kind != y.kind || x.kind == OUT || x.kind == INOUT)))
	  return true;
      }
  return false;
}

static void
check_before (const struct node *node)
{
  for (int i = 0; i < NODES; i++)
    CHECK (!(node->before >> i & 1) || LOAD (nodes[i].done));
}

static void
run_node (void *argument)
{
  long index = *(long *) argument;
  check_before (&nodes[index]);
  if (index % 16 == 0)
    usleep (100);
  CHECK (ADD (nodes[index].done, 1) == 1);
}

/* Give NODE random clauses on the first SPREAD places, most of them of the kind
   USUAL.  */

static void
choose_clauses (struct node *node, uint64_t *seed, unsigned spread,
		unsigned usual)
{
  node->count
    = 1
      + (random_below (seed, 3) ? 0 : (int) random_below (seed, MOST_CLAUSES));
  for (int i = 0; i < node->count; i++)
    node->clauses[i] = (struct clause){
      random_below (seed, 24) ? places + random_below (seed, spread) : NULL,
      random_below (seed, 4) ? usual : 1 + random_below (seed, KINDS)
    };
}

static void
run_graph (uint64_t *seed)
{
  unsigned spread = random_below (seed, 2) ? 2 : sizeof places, usual = IN;
  set_t bodies = 0;
  memset (nodes, 0, sizeof nodes);
  for (int n = 0; n < NODES; n++)
    {
      struct node *node = &nodes[n];
      if (random_below (seed, 6) == 0)
	usual = usual == IN ? INOUTSET : IN;
      choose_clauses (node, seed, spread, usual);
      for (int i = 0; i < n; i++)
	if (are_ordered (&nodes[i], node))
	  node->before |= nodes[i].before | (bodies & (set_t) 1 << i);

      void *list[LIST_WORDS];
      make_list (list, node->clauses, node->count, random_below (seed, 2));
      unsigned form = random_below (seed, 40);
      if (form == 0)
	{
	  GOMP_taskwait_depend (list);
	  check_before (node);
	}
      else if (form < 6)
	GOMP_taskwait_depend_nowait (list);
      else
	{
	  bodies |= (set_t) 1 << n;
	  make_task (run_node, n, form > 6, list);
	}
    }
#pragma omp taskwait
  check_before (&(struct node){ .before = bodies });
}

int
main (void)
{
  uint64_t seed = test_seed (52);
  run_graph (&seed);
  for (int round = 0; round < ROUNDS; round++)
#pragma omp parallel num_threads(1 + round % 6)
#pragma omp single
    for (int i = 0; i < 5; i++)
      run_graph (&seed);
  return 0;
}
