/* Record the site that a hierarchical loop passes, in place of the library.  */

#include "numa-test.h"

enum
{
  FREE_END = 1,
  PLAIN = 2
};

static unsigned long long site;

#ifdef __cplusplus
extern "C"
{
#endif

  bool
  GOMP_loop_hierarchical_site_start (long start, long end, long incr,
				     long chunk, unsigned long long given,
				     long *istart, long *iend)
  {
    bool GOMP_loop_hierarchical_start (long, long, long, long, long *, long *);
    STORE (site, given);
    return GOMP_loop_hierarchical_start (start, end, incr, chunk, istart, iend);
  }

  bool
  GOMP_loop_ull_hierarchical_site_start (
    bool up, unsigned long long start, unsigned long long end,
    unsigned long long incr, unsigned long long chunk, unsigned long long given,
    unsigned long long *istart, unsigned long long *iend)
  {
    bool GOMP_loop_ull_hierarchical_start (
      bool, unsigned long long, unsigned long long, unsigned long long,
      unsigned long long, unsigned long long *, unsigned long long *);
    STORE (site, given);
    return GOMP_loop_ull_hierarchical_start (up, start, end, incr, chunk,
					     istart, iend);
  }

#ifdef __cplusplus
}
#endif

/* Return the flags of the loop that has just run, whose name must be new.  */

static inline int
new_site_flags (void)
{
  static unsigned long long names[64];
  static int count;
  names[count] = site >> 8;
  CHECK (names[count] != 0);
  for (int i = 0; i < count; i++)
    CHECK (names[i] != names[count]);
  count++;
  return (int) (site & 0xff);
}
