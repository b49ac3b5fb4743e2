/* Stand in for the library's GOMP_task_affinity, and check what it gets.  */

#include "numa-test.h"

/* Not static: the compiler takes the function for a leaf, which cannot touch
   the static variables of its caller's file.  */
struct call
{
  const volatile void *address;
  size_t length;
} calls[64];
int calls_made, calls_checked;

#ifdef __cplusplus
extern "C"
#endif
  void
  GOMP_task_affinity (const void *address, size_t length)
{
  CHECK (calls_made < 64);
  calls[calls_made].address = address;
  calls[calls_made++].length = length;
}

/* Check that the next call was for SIZE bytes at START.  */

#define EXPECT(start, size)                         \
  (CHECK (calls_checked < calls_made),              \
   CHECK (calls[calls_checked].address == (start)), \
   CHECK (calls[calls_checked].length == (size)), (void) calls_checked++)

/* Check that there were no more calls, and start afresh.  */

#define EXPECT_END() \
  (CHECK (calls_checked == calls_made), (void) (calls_checked = calls_made = 0))
