/* Running part of a test in a process of its own.  Include numa-test.h first.  */

struct ending
{
  int status;
  char messages[1000];
};

/* Run FN in a child, and return how that ended and what it wrote to stderr.  */

static inline struct ending
run_in_child (void (*fn) (void))
{
  struct ending ending = { 0 };
  FILE *log = tmpfile ();
  CHECK (log != NULL);
  pid_t child = fork ();
  if (child == 0)
    {
      alarm (60);
      dup2 (fileno (log), STDERR_FILENO);
      fn ();
      _exit (0);
    }
  CHECK (waitpid (child, &ending.status, 0) == child);
  rewind (log);
  size_t length = fread (ending.messages, 1, sizeof ending.messages - 1, log);
  printf ("status %#x: %.*s\n", ending.status, (int) length, ending.messages);
  fflush (stdout);
  fclose (log);
  return ending;
}
