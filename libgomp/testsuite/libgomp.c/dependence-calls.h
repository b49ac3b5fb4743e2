/* The calls that GCC 13 and later make for dependences, so that any compiler can test
   them.  Include numa-test.h first.  */

enum kind
{
  IN = 1,
  OUT,
  INOUT,
  MUTEXINOUTSET,
  INOUTSET,
  KINDS = INOUTSET
};

/* A depend clause.  omp_all_memory is a null address with OUT or INOUT.  */

struct clause
{
  void *address;
  uintptr_t kind;
};

enum
{
  MOST_CLAUSES = 4,
  LIST_WORDS = 5 + MOST_CLAUSES,
  FLAG_DEPEND = 8
};

extern void GOMP_task (void (*) (void *), void *, void (*) (void *, void *),
		       long, long, bool, unsigned, void **, int, void *);
extern void GOMP_taskwait_depend (void **);
extern void GOMP_taskwait_depend_nowait (void **);

/* Add to LIST, at *NEXT, the address of each of the COUNT CLAUSES that has a kind from
   FIRST to LAST.  Return how many do.  */

static inline void *
list_addresses (void ***next, const struct clause *clauses, int count,
		unsigned first, unsigned last)
{
  uintptr_t found = 0;
  for (int i = 0; i < count; i++)
    if (clauses[i].kind >= first && clauses[i].kind <= last)
      {
	*(*next)++ = clauses[i].address;
	found++;
      }
  return (void *) found;
}

/* Fill LIST from the COUNT CLAUSES, as the compiler would if they were all depobjs, or
   else were written out.  Return it.  */

static inline void **
make_list (void **list, struct clause *clauses, int count, bool depobjs)
{
  bool plain = !depobjs;
  for (int i = 0; i < count; i++)
    plain &= clauses[i].kind < MUTEXINOUTSET;

  void **next = list + (plain ? 2 : 5);
  memset (list, 0, LIST_WORDS * sizeof *list);
  list[!plain] = (void *) (uintptr_t) count;
  if (!depobjs)
    {
      list[plain ? 1 : 2] = list_addresses (&next, clauses, count, OUT, INOUT);
      if (!plain)
	list[3] = list_addresses (&next, clauses, count, MUTEXINOUTSET,
				  MUTEXINOUTSET);
      void *read = list_addresses (&next, clauses, count, IN, IN);
      if (!plain)
	list[4] = read;
    }
  for (int i = 0; i < count; i++)
    if (depobjs || clauses[i].kind == INOUTSET)
      *next++ = &clauses[i];
  return list;
}

/* Make a task, DEFERRED or not, that calls FN on a copy of ARGUMENT and has the
   dependences in LIST.  */

static inline void
make_task (void (*fn) (void *), long argument, bool deferred, void **list)
{
  GOMP_task (fn, &argument, NULL, sizeof argument, __alignof__(long), deferred,
	     FLAG_DEPEND, list, 0, NULL);
}
